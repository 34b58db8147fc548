// The points that stand for specks in the rings' mask; see core/pick/speck.h. Zeroed, it is ready.
#pragma once

#include "core/gpu/entity_pass.h"

typedef struct {
    float from_eye[3];
    Slot unit;
} SpeckPoint;

typedef struct {
    ARRAY(SpeckPoint) points;
    GLuint vertex_array, buffer;
} RingSpecks;

// After `pass`, the mask's, has drawn the list: draws the specks of the same rounds in the same
// way.
void ring_specks_draw(RingSpecks *specks, const EntityPass *pass, const DrawList *list,
                      GpuContext *gpu, const Scene *scene);
void ring_specks_free(RingSpecks *specks, const Gl *gl);
