// A mesh laid out for the software rasteriser. Its vertices are welded, and grouped by how many
// joints move them, so that each group is skinned by a loop with no branches.
#pragma once

#include "core/scene/mesh.h"

typedef struct {
    float position[3];
    uint32_t source;     // the mesh's vertex, for its morph targets
    Influence influence; // with the joints that have weight first
} ShapeVertex;

typedef struct RasterShape {
    uint32_t shape_revision, skin_revision; // the mesh's
    // The vertices that n joints move end at group_ends[n - 1], a multiple of LANES. A rigid mesh's
    // are all in the first group.
    uint32_t group_ends[JOINTS_PER_VERTEX];
    uint32_t closed_count; // the first triangles, which are of closed shells
    ShapeVertex *vertices;
    uint32_t (*triangles)[3];
} RasterShape;

// Returns a mesh's shape, making it if it is new or has changed. The mesh owns it. Returns NULL if
// memory runs out.
const RasterShape *raster_shape_of(Mesh *mesh);
