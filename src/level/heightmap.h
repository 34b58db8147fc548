// A floor with hills: a grid of heights, centred on the origin, with its first row at -Z.
#pragma once

#include "core/scene/mesh.h"

// Zeroed, the floor is flat.
typedef struct {
    int columns, rows; // of heights, at least 2 each
    double size_x, size_z, y;
    float *heights; // above `y`
} Heightmap;

// On the very triangles of its mesh. Past an edge it is as at that edge.
double heightmap_at(const Heightmap *map, double x, double z);
// Its origin is at `y`, and vertex i has height i. NULL when memory runs out.
Mesh *heightmap_make_mesh(const Heightmap *map, float repeat_x, float repeat_z);

static inline float heightmap_sample(const Heightmap *map, int column, int row) {
    return map->heights[(size_t)row * (size_t)map->columns + (size_t)column];
}
