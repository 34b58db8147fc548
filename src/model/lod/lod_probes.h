// Probes: sample positions all over the original mesh's surface, at which an LOD candidate is
// checked. They are grouped into the cubic cells of a spatial hash, to find thin parts and to
// spread pins out. Distances and areas are in the mesh's space.
#pragma once

#include "model/lod/welded_mesh.h"

typedef struct {
    uint32_t triangle, cell; // indices of the source's triangle, and in `cells`
    float weights[3];        // barycentric
    float area;              // of the surface that it stands for; 0 for a probe on a corner
    float tolerance;         // how far it may be from the candidate; less on a thin part
} Probe;

typedef struct {
    uint64_t key;            // the packed coordinates, or 0 if the entry is vacant
    float area, area_around; // of the surface in the cell, and in its block of 3 x 3 x 3
    // candidate_check fills in the rest: the area that looks different, the highest ratio of a
    // probe's distance to its tolerance, and that probe's index.
    float mismatched_area, worst_ratio;
    uint32_t worst;
} ProbeCell;

// A zeroed Probes is empty.
typedef struct {
    ARRAY(Probe) list;
    ProbeCell *cells; // a hash table with linear probing
    size_t cell_count;
} Probes;

// Fills in a zeroed Probes, for an LOD that may stray by `error`. Returns false if memory runs out;
// free the probes either way.
bool probes_place(Probes *probes, const WeldedMesh *source, double error);
void probes_free(Probes *probes);

// Returns how many samples a triangle of points needs, which is at least 1.
uint32_t probe_count(const WeldedMesh *source, const uint32_t points[3], double error);
// Gives the barycentric weights of a triangle's sample `index`.
void probe_weights(uint32_t index, float weights[3]);
