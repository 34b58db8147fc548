// Heightmap terrain: a regular grid of heights, centred on the origin, with its first row at -Z.
// Its vertices and triangles are worked out when they are needed, since a large map has tens of
// millions.
#pragma once

#include "core/scene/mesh.h"

// The lowest and highest heights in a square block of cells.
typedef struct {
    float low, high;
} HeightRange;

// The side, in cells, of a block on level 0 of the pyramid. Each level's are twice the last's.
enum { HEIGHT_BLOCK_CELLS = 4, MAX_HEIGHT_LEVELS = 16 };

// A zeroed Heightmap means a flat floor.
typedef struct Heightmap {
    int columns, rows;        // of samples, at least 2 each
    double size_x, size_z, y; // world-space extent, and base height
    float repeat_x, repeat_z; // how often the texture repeats
    float *heights;           // row by row, relative to `y`

    // A min-max pyramid for ray casts. The last level is one block, which covers the map.
    HeightRange *ranges;
    size_t level_starts[MAX_HEIGHT_LEVELS]; // in `ranges`
    int level_count;
} Heightmap;

// Makes a mesh that has no vertices of its own, and stands for a copy of `map` with its origin at
// height `y`. It takes over `heights`, even if memory runs out and it returns NULL.
Mesh *heightmap_make_mesh(const Heightmap *map);

// Returns the world height at (x, z), interpolated on exactly the map's triangles. Positions
// outside the map are clamped to its edge.
double heightmap_at(const Heightmap *map, double x, double z);
// Positions from here on are in the mesh's space.
void heightmap_position(const Heightmap *map, int column, int row, float position[3]);
Vertex heightmap_vertex(const Heightmap *map, int column, int row);
// Gives the column and row of a triangle's corner. The cells are numbered row by row, and cell i
// has triangles 2i and 2i + 1.
void heightmap_corner(const Heightmap *map, uint32_t triangle, int corner, int *column, int *row);
// Returns the bounds of a block of the pyramid, which are empty if it lies past the map's edge.
Bounds heightmap_block_bounds(const Heightmap *map, int level, int block_column, int block_row);

static inline float heightmap_sample(const Heightmap *map, int column, int row) {
    return map->heights[(size_t)row * (size_t)map->columns + (size_t)column];
}
