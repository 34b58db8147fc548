// Builds welded indices for the passes that need only a mesh's shape, such as outlines. Vertices
// that differ only in shading count as one there, which saves work because a model's seams often
// double them.
#pragma once

#include "core/scene/mesh.h"

// A closed shell that passes through itself has the same silhouette without its back faces, but not
// quite the same depth.
typedef enum { FOLDS_REJECTED, FOLDS_ALLOWED } Folds;

// Returns the mesh's own indices followed by the same triangles with welded indices. The caller
// frees them. Returns NULL if memory runs out.
//
// Each part's welded triangles begin with those of closed shells, whose back faces never show from
// outside. `closed_counts` receives the number of these triangles for each part.
uint32_t *shape_indices_make(const Mesh *mesh, Folds folds, uint32_t *closed_counts);
