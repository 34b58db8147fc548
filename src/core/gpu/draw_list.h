// Entities to draw, gathered by mesh into instanced draw calls. A zeroed DrawList is empty. It
// keeps its memory from frame to frame, and is sent to the GPU only when it differs from the last.
#pragma once

#include "core/gpu/lens.h"
#include "core/gpu/pass.h"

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

// What becomes of an entity of a pixel or so.
typedef enum {
    SPECKS_DRAWN,
    SPECKS_SKIPPED, // if it covers no pixel's centre
    SPECKS_MARKED   // as a point of its colour, so that a map shows it whatever it covers
} Specks;

typedef struct {
    const View *view;    // may be NULL with neither sprites nor specks
    bool allows_sprites; // not with multisampling, which smooths only the edges of triangles
    Specks specks;
    const uint64_t *highlighted; // a bit for each slot, or NULL
} Batching;

void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene, Batching batching);
void draw_list_draw(const DrawList *list, Painter *painter, const Scene *scene,
                    const EntityPass *pass);
void draw_list_free(DrawList *list, const Gl *gl);
