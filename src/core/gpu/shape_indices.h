// Triangles for the passes that need only a mesh's shape. Vertices that differ only in shading are
// one there, and a model's seams often double them.
#pragma once

#include "core/scene/mesh.h"

// The mesh's triangles and then their twins, to free. NULL when memory runs out.
uint32_t *shape_indices_make(const Mesh *mesh);
