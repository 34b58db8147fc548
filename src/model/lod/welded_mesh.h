// A mesh as its levels of detail are made from it and checked against it: its vertices joined into
// points across seams of texture and shading, and those points in each pose to be tried.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/mesh.h"

#include <stdatomic.h>

typedef struct {
    uint32_t vertex; // the first that is there; Original.next_vertex leads to the others
    uint32_t part;
    uint32_t shell;  // the same for points that triangles connect
    uint32_t motion; // and for those that every pose moves alike
    uint32_t border; // 0 if triangles close all round it
} WeldedPoint;

typedef struct {
    const Mesh *mesh;
    WeldedPoint *points;
    uint32_t point_count, pose_count;
    uint32_t (*triangles)[3]; // of points
    uint32_t *next_vertex;    // by vertex; UINT32_MAX ends
    uint32_t *charts;      // by vertex: the same across a stretch with no seam of texture or colour
    float (*positions)[3]; // by point, and then by pose
    const atomic_bool *is_cancelled; // once it is set, all work on it ends soon, with any result
    Bvh bvh;                         // over the triangles, in the first pose
} WeldedMesh;

// A rigid mesh has no poses. Fails only for want of memory; free it either way.
bool welded_mesh_init(WeldedMesh *source, const Mesh *mesh, const Pose *poses, uint32_t pose_count,
                      const atomic_bool *is_cancelled);
void welded_mesh_free(WeldedMesh *source);

// Builds a tree over any triangles of its points.
bool welded_mesh_build_bvh(const WeldedMesh *source, const uint32_t *corners, size_t triangle_count,
                           Bvh *bvh);
// Of a triangle of points, in the first pose: the weights of its nearest point, and how far that
// is.
double welded_mesh_closest_point(const WeldedMesh *source, const uint32_t points[3], Vec3 to,
                                 float weights[3]);
// Twice as long as the triangle's area.
Vec3 welded_mesh_normal(const WeldedMesh *source, const uint32_t points[3]);
// The triangle that is nearest to a place, of one shell or with UINT32_MAX of any; one that does
// not face along `facing` counts as further. UINT32_MAX if none is within `reach`.
uint32_t welded_mesh_find_triangle(const WeldedMesh *source, Vec3 position, Vec3 facing,
                                   uint32_t shell, double radius);

static inline Vec3 welded_mesh_position(const WeldedMesh *source, uint32_t point, uint32_t pose) {
    return vec3_from(source->positions[(size_t)point * source->pose_count + pose]);
}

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
