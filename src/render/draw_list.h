// Entities to draw, gathered by mesh into instanced draw calls. A zeroed DrawList is empty. It
// keeps its memory from frame to frame, and is sent to the GPU only when it differs from the last.
#pragma once

#include "render/lens.h"
#include "render/pass.h"

#define INSTANCE_HIGHLIGHT 0x80000000u

typedef struct {
    SlotList gathered;    // fill this, in drawing order, then call draw_list_finish
    SlotList instances;   // as on the GPU: by batch, which is mesh * 2 + mirrored
    ARRAY(uint32_t) ends; // of each batch in `instances`
    GLuint buffer;
    size_t buffer_capacity;
} DrawList;

typedef struct {
    PassState state;
    ProgramKey key; // the lens and each material add their features
    const Lens *lens;
    void (*set_uniforms)(const Painter *painter, const void *context); // may be NULL
    const void *context;
} EntityPass;

// `highlighted` is a bit for each slot, or NULL.
void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene,
                      const uint64_t *highlighted);
void draw_list_draw(const DrawList *list, Painter *painter, const Scene *scene,
                    const EntityPass *pass);
void draw_list_free(DrawList *list, const Gl *gl);
