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
    float (*placed)[2][3]; // scratch: each point on the cap and at the far end
    bool closed;
} Caster;

typedef void VolumeSink(void *context, const float a[3], const float b[3], const float c[3]);

// Fails only for want of memory.
bool caster_build(Caster *caster, const Mesh *mesh);
void caster_pose(Caster *caster, const Mesh *mesh, const Pose *pose);
// Gives `sink` the triangles of one entity's volume, measured from `eye`. All volumes wind one way.
void caster_extrude(Caster *caster, const Transform *transform, Vec3 eye, Vec3 extrusion,
                    VolumeSink *sink, void *context);
void caster_free(Caster *caster);
