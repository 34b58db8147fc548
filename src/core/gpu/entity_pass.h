// An entity pass draws the batches of a draw list, each mesh part with the shader variant that its
// material needs.
#pragma once

#include "core/gpu/draw_list.h"
#include "core/gpu/gpu_view.h"
#include "core/gpu/pass.h"

// Which of a mesh's parts to draw, by their materials.
typedef enum { PARTS_ALL, PARTS_SOLID, PARTS_SEE_THROUGH } Parts;

typedef struct {
    PassState state;
    ProgramKey key; // the view, each mesh and each material add their features
    const GpuView *gpu_view;
    // Called with `context` after each program is bound, to set the pass's own uniforms. May be
    // NULL.
    void (*set_uniforms)(const GpuContext *gpu, const void *context);
    const void *context;
    Parts parts;
    // The near plane cuts no entity, so the back faces of closed shells can be culled.
    bool is_beyond_near;
    uint32_t skipped_buckets; // a bit for each bucket that is not to be drawn
} EntityPass;

// Applies the pass's state and draws a finished list into the bound framebuffer. A failure is
// recorded in `gpu`.
void entity_pass_draw(const EntityPass *pass, const DrawList *list, GpuContext *gpu,
                      const Scene *scene);
// Compiles a pass's program for every sort of mesh that a host can make: rigid, skinned or morphed,
// each with and without a cut-out.
void entity_pass_prepare(GpuContext *gpu, ProgramKey key);
