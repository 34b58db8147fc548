// A seeded crowd of every sort of unit that outlines meet: round and hollow, one-sided and
// two-sided, mirrored, skinned, morphed, cut out, and of several parts.
#pragma once

#include "host.h"

enum { CROWD_UNITS = 14, CROWD_MESHES = 6 };

typedef struct {
    PicketWorld *world;
    PicketMesh meshes[CROWD_MESHES];
    PicketEntity units[CROWD_UNITS];
    float places[CROWD_UNITS][16]; // as last shuffled
} Crowd;

// A torus of that many segments each way, which fills a box of side 1 and is 0.4 thick.
PicketMeshOptions torus_options(int segments);
// Gives a torus four joints, of which each vertex has from none to four.
void crowd_skin_torus(PicketWorld *world, PicketMesh mesh);
Crowd crowd_create(void);
// Gives one unit a new place, pose and size, within view of host_matrices.
void crowd_shuffle_unit(Crowd *crowd, int unit, double largest);
// The same for all, with a new selection and, if `is_colored`, colours.
void crowd_shuffle(Crowd *crowd, double largest, bool is_colored);
