// Rays against triangles and boxes, and frustum clipping, in double precision.
#pragma once

#include "core/scene/view.h"

typedef struct {
    float corners[3][3];
} Triangle;

// A ray, sheared to run along its own longest axis (Woop, Benthin and Wald's watertight test).
// Triangles that share an edge compute the same number for it, so no ray slips between them.
typedef struct {
    double origin[3], shear[3];
    int axes[3];
} ShearedRay;

typedef struct {
    double distance;   // the ray's t, which may be negative
    double weights[3]; // barycentric coordinates
    bool front;        // the ray hit the counter-clockwise side
} TriangleHit;

static inline ShearedRay ray_shear(const Ray *ray) {
    const double direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
    const double origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z};
    int z = fabs(direction[0]) > fabs(direction[1]) ? 0 : 1;
    z = fabs(direction[z]) > fabs(direction[2]) ? z : 2;
    // Looking down the axis reverses the winding; swapping the other two restores it.
    int x = (z + (direction[z] < 0 ? 2 : 1)) % 3, y = 3 - x - z;
    double inverse = 1 / direction[z];
    return (ShearedRay){{origin[x], origin[y], origin[z]},
                        {direction[x] * inverse, direction[y] * inverse, inverse},
                        {x, y, z}};
}

// Returns whether the ray's line crosses the triangle, from either side and at any distance. Sets
// *hit only if it does.
static inline bool triangle_meets_ray(const Triangle *triangle, const ShearedRay *ray,
                                      TriangleHit *hit) {
    double x[3], y[3], z[3];
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        z[i] = triangle->corners[i][ray->axes[2]] - ray->origin[2];
        x[i] = triangle->corners[i][ray->axes[0]] - ray->origin[0] - ray->shear[0] * z[i];
        y[i] = triangle->corners[i][ray->axes[1]] - ray->origin[1] - ray->shear[1] * z[i];
    }
    double u = x[2] * y[1] - y[2] * x[1], v = x[0] * y[2] - y[0] * x[2];
    double w = x[1] * y[0] - y[1] * x[0], area = u + v + w;
    if ((lesser(u, lesser(v, w)) < 0) == (greater(u, greater(v, w)) > 0))
        return false;
    double inverse = 1 / area;
    *hit = (TriangleHit){(u * z[0] + v * z[1] + w * z[2]) * inverse * ray->shear[2],
                         {u * inverse, v * inverse, w * inverse},
                         area > 0};
    return true;
}

// The slab test, in doubles. It errs towards true.
static inline bool ray_meets_bounds(const Ray *ray, const Bounds *bounds) {
    const double origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z},
                 direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
    double enter = 0, leave = ray->length;
    for (int axis = 0; axis < 3; axis++) {
        double low = bounds->low[axis] - origin[axis], high = bounds->high[axis] - origin[axis];
        if (direction[axis] == 0 && (low > 0 || high < 0))
            return false;
        if (direction[axis] != 0) {
            enter = greater(enter, (direction[axis] > 0 ? low : high) / direction[axis]);
            leave = lesser(leave, (direction[axis] > 0 ? high : low) / direction[axis]);
        }
    }
    return enter <= leave * (1 + 0x1p-22);
}

// Clipping by each of six planes can add a corner. The rest is room for rounding errors on slivers.
enum { POLYGON_MAX_CORNERS = 16 };

typedef struct {
    Vec3 corners[POLYGON_MAX_CORNERS];
    int count;
} Polygon;

// Clips a convex polygon to a frustum, in place (Sutherland-Hodgman). Returns false if nothing is
// left.
bool polygon_clip(Polygon *polygon, const Frustum *frustum);
// Sets *inside to the part of a triangle within a frustum. Returns false if there is none.
bool triangle_clip(const Triangle *triangle, const Frustum *frustum, Polygon *inside);
