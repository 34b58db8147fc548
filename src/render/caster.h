// A mesh's solid parts as a shadow caster: their corners joined by position, and their edges
// numbered.
//
// A volume is a cap of triangles, a copy of the cap pushed along the light, and walls on the edges
// that the cap's triangles do not cancel. That is closed for any set of triangles, so open and
// ragged meshes need no repair.
#pragma once

#include "core/scene/mesh.h"
#include "core/scene/transform.h"

typedef struct {
    uint32_t corners[3]; // into Caster.points
    uint32_t edges[3];   // from each corner to the next
    Vec3 normal;
    bool is_closed; // its shell has no holes
} CasterTriangle;

typedef struct {
    uint32_t ends[2]; // the lower point first
    int32_t walls;    // scratch: triangles that run along it, less those that run against it
} CasterEdge;

typedef struct {
    ARRAY(Vec3) points;
    uint32_t *vertices; // by point: one of the mesh's that is there
    uint64_t pose_key;  // that the points and normals are in
    ARRAY(CasterTriangle) triangles;
    ARRAY(CasterEdge) edges;
} Caster;

// Point i is corner 2 i on the cap, and corner 2 i + 1 at the far end.
typedef ARRAY(uint32_t) VolumeIndices;

// These fail only for want of memory. With `by_shells`, a hole costs only its own shell, and the
// counts in the stencil buffer are lower.
bool caster_build(Caster *caster, const Mesh *mesh, bool by_shells);
// Sets the triangles of a volume, with `light` in the mesh's space. All volumes wind one way.
bool caster_extrude(Caster *caster, Vec3 light, bool mirrored, VolumeIndices *indices);
void caster_pose(Caster *caster, const Mesh *mesh, const Pose *pose);
void caster_free(Caster *caster);
