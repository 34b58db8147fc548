// A few vertices that stand for a mesh's silhouette from any side: its furthest towards the faces,
// edges and corners of a cube.
#pragma once

#include <stdint.h>

enum { MAX_EXTREMES = 26 };

typedef struct {
    uint32_t vertices[MAX_EXTREMES], count; // each in another place; the topmost first
} Extremes;

struct Mesh;
// From about so many of its triangles at most, spread over all.
Extremes extremes_of(const struct Mesh *mesh, uint32_t max_triangles);
