// Entities to draw, gathered by mesh into instanced draw calls. A zeroed DrawList is empty. It
// keeps its memory from frame to frame, and is sent to the GPU only when it differs from the last.
#pragma once

#include "render/lens.h"
#include "render/pass.h"

#define INSTANCE_HIGHLIGHT 0x80000000u

typedef struct {
    SlotList gathered;       // fill this, in drawing order, then call draw_list_finish
    ARRAY(uint32_t) batches; // of each of those: a mesh, and one of the ways to draw it
    SlotList instances;      // as on the GPU, batch by batch
    ARRAY(uint32_t) ends;    // of each batch in `instances`
    GLuint buffer, sprite_array;
    size_t buffer_capacity;
} DrawList;

typedef struct {
    PassState state;
    ProgramKey key; // the lens and each material add their features
    const Lens *lens;
    void (*set_uniforms)(const Painter *painter, const void *context); // may be NULL
    const void *context;
} EntityPass;

typedef struct {
    // The view in which small cubes may be drawn as sprites. NULL for none, as with multisampling,
    // which smooths only the edges of triangles.
    const View *sprite_view;
    bool skips_specks;           // leaves out what covers no pixel's centre in that view
    const uint64_t *highlighted; // a bit for each slot, or NULL
} Batching;

void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene, Batching batching);
void draw_list_draw(const DrawList *list, Painter *painter, const Scene *scene,
                    const EntityPass *pass);
void draw_list_free(DrawList *list, const Gl *gl);
