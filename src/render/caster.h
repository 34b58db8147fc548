// A caster is a mesh's solid parts, prepared for extruding shadow volumes: its vertices are welded
// by position into points, and its edges are numbered.
//
// A volume is a cap of triangles, a copy of the cap pushed along the light, and walls on the
// silhouette edges, which are those that the cap's triangles do not cancel. That is closed for any
// set of triangles, so open and non-manifold meshes need no repair.
#pragma once

#include "core/scene/mesh.h"
#include "core/scene/transform.h"

typedef struct {
    uint32_t corners[3]; // into Caster.points
    uint32_t edges[3];   // into Caster.edges, from each corner to the next
    Vec3 normal;
    bool is_closed; // its shell has no holes
} CasterTriangle;

typedef struct {
    uint32_t ends[2]; // into Caster.points, the lower index first
    int32_t walls;    // scratch: triangles that run along it, less those that run against it
} CasterEdge;

typedef struct {
    ARRAY(Vec3) points;
    uint32_t *vertices; // for each point, one of the mesh's vertices at it
    uint64_t pose_key;  // the pose that the points and normals are in
    ARRAY(CasterTriangle) triangles;
    ARRAY(CasterEdge) edges;
} Caster;

// A volume's triangles. Point i has index 2 * i on the near cap, and 2 * i + 1 on the far cap.
typedef ARRAY(uint32_t) VolumeIndices;

// Builds a caster from a mesh. With `by_shells`, a hole makes only its own connected shell count as
// open, which keeps the stencil counts lower. Returns false if memory runs out, and the caster is
// then empty.
bool caster_build(Caster *caster, const Mesh *mesh, bool by_shells);
// Replaces `indices` with a volume's triangles. `light` is the direction of the light in the mesh's
// space. All volumes wind the same way, `mirrored` or not. Returns false if memory runs out.
bool caster_extrude(Caster *caster, Vec3 light, bool mirrored, VolumeIndices *indices);
// Moves the points and normals into a pose of the mesh that the caster was built from.
void caster_pose(Caster *caster, const Mesh *mesh, const Pose *pose);
void caster_free(Caster *caster);
