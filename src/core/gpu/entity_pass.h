// Draws the batches of a draw list, each part with the program that its material needs.
#pragma once

#include "core/gpu/draw_list.h"
#include "core/gpu/gpu_view.h"
#include "core/gpu/pass.h"

typedef enum { PARTS_ALL, PARTS_SOLID, PARTS_SEE_THROUGH } Parts;

typedef struct {
    PassState state;
    ProgramKey key; // the lens and each material add their features
    const GpuView *gpu_view;
    void (*set_uniforms)(const GpuContext *gpu, const void *context); // may be NULL
    const void *context;
    Parts parts;
    bool is_beyond_near;      // the near plane cuts none of them
    uint32_t skipped_buckets; // a bit for each
} EntityPass;

void entity_pass_draw(const EntityPass *pass, const DrawList *list, GpuContext *gpu,
                      const Scene *scene);
