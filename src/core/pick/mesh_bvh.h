// The picker's lower level: the BVHs over one mesh's triangles, which all its instances share. When
// vertices move, they are refitted, and rebuilt only once that has made them much slower. A zeroed
// MeshBvh is empty.
#pragma once

#include "core/pick/bvh.h"
#include "core/pick/skin_bvh.h"

typedef struct {
    Bvh bvh;
    Triangle *triangles;     // a compact copy, which saves a ray two cache misses per triangle
    SkinBvh skin;            // used in place of `bvh` for posed entities
    uint32_t shape_revision; // the mesh's, at the last update
    bool is_queued;          // the picker's `stale_meshes` holds this mesh's index
    // Vertex v is in the triangles from users[user_starts[v]] up to users[user_starts[v + 1]]. NULL
    // until a few of the vertices move.
    uint32_t *user_starts, *users;
} MeshBvh;

// Builds the BVHs, or refits them to the vertices that have moved. Returns false, leaving them
// empty, if memory runs out.
bool mesh_bvh_update(MeshBvh *built, const Mesh *mesh);
// Sets a mesh's bounds, radius and joint boxes as mesh_measure would, but from the roots of its
// up-to-date BVHs, with no pass over its vertices.
void mesh_bvh_measure(const MeshBvh *built, Mesh *mesh);
void mesh_bvh_free(MeshBvh *built);
