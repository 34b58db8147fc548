// Heightmap terrain: a regular grid of heights, centred on the origin, with its first row at -Z.
#pragma once

#include "core/scene/mesh.h"

// A zeroed Heightmap means a flat floor.
typedef struct {
    int columns, rows;        // of samples, at least 2 each
    double size_x, size_z, y; // world-space extent, and base height
    float *heights;           // row by row, relative to `y`; the Level frees them
} Heightmap;

// Returns the world height at (x, z), interpolated on exactly the triangles of the mesh. Positions
// outside the map are clamped to its edge.
double heightmap_at(const Heightmap *map, double x, double z);
// Builds the terrain's mesh, with its origin at height `y`. Vertex i is sample i. The texture
// repeats the given number of times. Returns NULL if memory runs out.
Mesh *heightmap_make_mesh(const Heightmap *map, float repeat_x, float repeat_z);

static inline float heightmap_sample(const Heightmap *map, int column, int row) {
    return map->heights[(size_t)row * (size_t)map->columns + (size_t)column];
}
