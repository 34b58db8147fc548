// Vectors in double precision, for cameras and rays. cglm has floats only, and a float cannot tell
// neighbouring pixels apart at the far end of a large scene.
#pragma once

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

typedef struct {
    double x, y, z;
} Vec3;

// The points p with dot(normal, p) + offset >= 0 are inside.
typedef struct {
    Vec3 normal;
    double offset;
} Plane;

// The points origin + t * direction, for t from 0 to length.
typedef struct {
    Vec3 origin, direction;
    double length;
} Ray;

static inline double radians(double angle) {
    return angle * (PI / 180);
}

// Unlike fmin and fmax, lesser and greater compile to one instruction each.
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

static inline Vec3 vec3_from(const float v[3]) {
    return (Vec3){v[0], v[1], v[2]};
}

static inline void vec3_store(Vec3 v, float out[3]) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 v, double factor) {
    return (Vec3){v.x * factor, v.y * factor, v.z * factor};
}

// Returns from + direction * amount.
static inline Vec3 vec3_along(Vec3 from, Vec3 direction, double amount) {
    return vec3_add(from, vec3_scale(direction, amount));
}

// Interpolates linearly from `a`, at a share of 0, to `b`, at 1.
static inline Vec3 vec3_mix(Vec3 a, Vec3 b, double share) {
    return vec3_along(a, vec3_sub(b, a), share);
}

static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline bool vec3_equal(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline Vec3 vec3_abs(Vec3 v) {
    return (Vec3){fabs(v.x), fabs(v.y), fabs(v.z)};
}

static inline double vec3_length(Vec3 v) {
    return sqrt(vec3_dot(v, v));
}

// Returns the vector normalised to length 1. The zero vector stays zero.
static inline Vec3 vec3_normalize(Vec3 v) {
    double length = vec3_length(v);
    return length > 0 ? vec3_scale(v, 1 / length) : v;
}

// Returns the signed distance, positive inside, multiplied by the length of the plane's normal.
static inline double plane_distance(Plane plane, Vec3 point) {
    return vec3_dot(plane.normal, point) + plane.offset;
}

// Returns a * weight_a + b * weight_b, treating the planes as rows of a matrix.
static inline Plane plane_blend(Plane a, double weight_a, Plane b, double weight_b) {
    return (Plane){vec3_along(vec3_scale(a.normal, weight_a), b.normal, weight_b),
                   a.offset * weight_a + b.offset * weight_b};
}
