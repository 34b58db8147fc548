// Places all over an original's surface at which a draft is checked, and the cubes of space that
// they lie in. Zeroed, there are none.
#pragma once

#include "model/lod/welded_mesh.h"

typedef struct {
    uint32_t triangle, cell;
    float weights[3];
    float area;      // that it stands for
    float tolerance; // how far it may be from the draft; less on a thin part
} Probe;

typedef struct {
    uint64_t key; // 0 if it is vacant
    float area, area_around;
    // For a check to fill in: of its probes, the area that looks wrong and the furthest astray.
    float mismatched_area, worst_ratio;
    uint32_t worst;
} ProbeCell;

typedef struct {
    ARRAY(Probe) list;
    ProbeCell *cells; // a hash table
    size_t cell_count;
} Probes;

// Fails only for want of memory.
bool probes_place(Probes *probes, const WeldedMesh *source, double error);
void probes_free(Probes *probes);

// How many places to look at on a triangle of points, and the weights of each.
uint32_t probe_count(const WeldedMesh *source, const uint32_t points[3], double error);
void probe_weights(uint32_t index, float weights[3]);
