// A mesh's extreme (support) vertices in 26 directions: towards the faces, edges and corners of a
// cube. They stand in cheaply for its silhouette from any side.
#pragma once

#include <stdint.h>

enum { MAX_EXTREMES = 26 };

typedef struct {
    // Indices into the mesh's vertices. No two have the same position, and the topmost is first.
    uint32_t vertices[MAX_EXTREMES], count;
} Extremes;

struct Mesh;
// Finds a mesh's extremes. A large mesh is only sampled, at about `max_triangles` evenly spaced
// triangles.
Extremes extremes_of(const struct Mesh *mesh, uint32_t max_triangles);
