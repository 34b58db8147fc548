// Triangles for the passes that need only a mesh's shape. Vertices that differ only in shading are
// one there, and a model's seams often double them.
#pragma once

#include "core/scene/mesh.h"

// The mesh's triangles and then their twins, to free; NULL when memory runs out. Each part's twins
// begin with those of closed shells, whose backs never show from outside: so many in `closed`.
uint32_t *shape_indices_make(const Mesh *mesh, uint32_t *closed_counts);
