// Draws points into the rings' mask for specks: entities so small or thin that they may cover no
// pixel's centre. See core/pick/speck.h. A zeroed RingSpecks is ready.
#pragma once

#include "core/gpu/entity_pass.h"

typedef struct {
    float from_eye[3]; // its position, measured from gpu_view_eye
    uint32_t unit;     // see gpu_entity_index
} SpeckPoint;

typedef struct {
    ARRAY(SpeckPoint) points;
    GLuint vertex_array, buffer;
} RingSpecks;

// Draws the list's specks. `pass` is the mask pass, which must just have drawn the list, with
// RING_SPECK's key in place of its own. A failure is recorded in `gpu`.
void ring_specks_draw(RingSpecks *specks, const EntityPass *pass, const DrawList *list,
                      GpuContext *gpu, const Scene *scene);
void ring_specks_free(RingSpecks *specks, const Gl *gl);
