// The source of a mesh's levels of detail (LODs). Its vertices are welded into points across seams
// of texture and shading, so that simplification sees a connected surface, and each point's
// position is stored for every trial pose. Distances are in the mesh's space, and in the first pose
// unless one is named.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/mesh.h"

#include <stdatomic.h>

// The vertices that share a position, a part and a motion.
typedef struct {
    uint32_t vertex; // the first of them; WeldedMesh.next_vertex leads to the others
    uint32_t part;
    uint32_t shell;  // its connected component: equal for points that triangles connect
    uint32_t motion; // equal for points that every pose moves alike
    uint32_t border; // 0 if triangles close all round it; otherwise it is on an open edge
} WeldedPoint;

typedef struct {
    const Mesh *mesh; // borrowed
    WeldedPoint *points;
    uint32_t point_count, pose_count;
    uint32_t (*triangles)[3]; // the mesh's triangles, as indices of points
    uint32_t *next_vertex;    // by vertex: the next at its point, or UINT32_MAX
    uint32_t *charts;         // by vertex: equal across a region with no seam of texture or colour
    float (*positions)[3];    // by point, and then by pose
    const atomic_bool *is_cancelled; // once set, all work on the mesh ends soon, with any result
    Bvh bvh;                         // over the triangles, in the first pose
} WeldedMesh;

// Welds `mesh`, which must outlive the result, as must `is_cancelled`. For a rigid mesh,
// `pose_count` is 0. Returns false if memory runs out; free the result either way.
bool welded_mesh_init(WeldedMesh *source, const Mesh *mesh, const Pose *poses, uint32_t pose_count,
                      const atomic_bool *is_cancelled);
void welded_mesh_free(WeldedMesh *source);

// Builds a BVH over any triangles of points, three `corners` to each. Returns false if memory runs
// out.
bool welded_mesh_build_bvh(const WeldedMesh *source, const uint32_t *corners, size_t triangle_count,
                           Bvh *bvh);
// Returns the distance from `to` to a triangle of points, and gives the barycentric weights of the
// closest position on it.
double welded_mesh_closest_point(const WeldedMesh *source, const uint32_t points[3], Vec3 to,
                                 float weights[3]);
// Returns a triangle's normal, whose length is twice the triangle's area.
Vec3 welded_mesh_normal(const WeldedMesh *source, const uint32_t points[3]);
// Returns the triangle nearest to `position`, or UINT32_MAX if none is within `radius`. One that
// does not face along `facing` counts as further. Searches one shell, or all if `shell` is
// UINT32_MAX.
uint32_t welded_mesh_find_triangle(const WeldedMesh *source, Vec3 position, Vec3 facing,
                                   uint32_t shell, double radius);

static inline Vec3 welded_mesh_position(const WeldedMesh *source, uint32_t point, uint32_t pose) {
    return vec3_from(source->positions[(size_t)point * source->pose_count + pose]);
}

// Returns the position at barycentric `weights` on a triangle of points, in one pose.
static inline Vec3 welded_mesh_interpolate(const WeldedMesh *source, const uint32_t points[3],
                                           const float weights[3], uint32_t pose) {
    Vec3 sum = vec3_scale(welded_mesh_position(source, points[0], pose), weights[0]);
    sum = vec3_along(sum, welded_mesh_position(source, points[1], pose), weights[1]);
    return vec3_along(sum, welded_mesh_position(source, points[2], pose), weights[2]);
}

static inline Bounds bounds_around(Vec3 position, double radius) {
    Bounds bounds;
    vec3_store(position, bounds.low);
    vec3_store(position, bounds.high);
    return bounds_grown(&bounds, (float)radius);
}
