// Shells: the connected components of a mesh, found by union-find, and a test of whether each is a
// closed (watertight) solid.
#pragma once

#include "core/scene/vector.h"

#include <stdint.h>

// A zeroed Shell has no triangles.
typedef struct {
    uint64_t edges; // a sum of hashes of directed edges, in which opposite edges cancel
    double volume;  // six times the signed volume; positive if the faces point outwards
    bool is_clear;  // some triangle lets the inside show through
} Shell;

// Returns the point that represents a point's shell (union-find, with path halving). `parents`
// starts with each point as its own parent.
static inline uint32_t shell_root(uint32_t *parents, uint32_t point) {
    while (parents[point] != point)
        point = parents[point] = parents[parents[point]];
    return point;
}

static inline void shell_join(uint32_t *parents, uint32_t a, uint32_t b) {
    uint32_t root = shell_root(parents, a);
    parents[shell_root(parents, b)] = root;
}

// Hashes an ordered pair of 32-bit numbers.
static inline uint64_t hash_pair(uint64_t a, uint64_t b) {
    uint64_t bits = (a << 32 | b) * 0x9E3779B97F4A7C15u;
    bits = (bits ^ bits >> 29) * 0xBF58476D1CE4E5B9u;
    return bits ^ bits >> 31;
}

// Adds a triangle. `place` is any of its corners, and the length of `normal` is twice its area.
static inline void shell_add(Shell *shell, const uint32_t points[3], Vec3 place, Vec3 normal,
                             bool is_clear) {
    for (int i = 0; i < 3; i++)
        shell->edges +=
            hash_pair(points[i], points[(i + 1) % 3]) - hash_pair(points[(i + 1) % 3], points[i]);
    shell->volume += vec3_dot(place, normal);
    shell->is_clear |= is_clear;
}

// Returns whether a shell is an opaque solid, so that only its front faces can be seen from
// outside.
static inline bool shell_is_closed(const Shell *shell) {
    return !shell->edges && shell->volume > 0 && !shell->is_clear;
}
