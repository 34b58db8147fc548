// A seeded crowd of every sort of unit that outlines meet: round and hollow, one-sided and
// two-sided, mirrored, skinned, morphed, cut out, and of several parts.
#pragma once

#include "host.h"

enum { MIXED_UNITS = 14, CROWD_MESHES = 6 };

typedef struct {
    PicketWorld *world;
    PicketMesh meshes[CROWD_MESHES];
    PicketEntity units[MIXED_UNITS];
    float places[MIXED_UNITS][16]; // as last shuffled
} MixedUnits;

// A torus of that many segments each way, which fills a box of side 1 and is 0.4 thick.
PicketMeshOptions torus_options(int segments);
// Gives a torus four joints, of which each vertex has from none to four.
void mixed_units_skin_torus(PicketWorld *world, PicketMesh mesh);
MixedUnits mixed_units_create(void);
// Gives one unit a new place, pose and size, within view of host_matrices.
void mixed_units_shuffle_unit(MixedUnits *crowd, int unit, double largest);
// The same for all, with a new selection and, if `is_colored`, colours.
void mixed_units_shuffle(MixedUnits *crowd, double largest, bool is_colored);
