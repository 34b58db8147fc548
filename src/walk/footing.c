#include "walk/footing.h"

// Each tick, the lean closes this share of the gap to what it should be.
#define LEAN_BLEND 0.25
// Within this cosine, about a quarter of a degree, it snaps to the slope.
#define LEAN_SNAP_COSINE 0.99999
// The most that a unit rises or sinks in a tick, in strides.
#define CLIMB_STRIDES 1.5

Vec3 footing_lean_on_hills(const Heightmap *hills, const Body *body, Vec3 foot) {
    const Vec3 directions[2] = {side_of(body->ahead), body->ahead};
    Vec3 normal = {0, 1, 0};
    for (int i = 0; i < 2; i++) {
        Vec3 high = vec3_along(foot, directions[i], body->half[i]),
             low = vec3_along(foot, directions[i], -body->half[i]);
        double rise = (heightmap_at(hills, high.x, high.z) - heightmap_at(hills, low.x, low.z)) /
                      (2 * body->half[i]);
        normal =
            vec3_along(normal, directions[i], -clamp(rise, -MAX_GROUND_SLOPE, MAX_GROUND_SLOPE));
    }
    return vec3_normalize(normal);
}

// `normal` is the surface's own.
static Vec3 wanted_lean(const Footing *footing, const Body *body, Vec3 foot, Vec3 normal) {
    const Heightmap *hills = &footing->grid->level->heightmap;
    if (hills->heights && footing->grid->nav_cells.items[footing->nav_cell].ground == NO_SLOT)
        normal = footing_lean_on_hills(hills, body, foot);
    // Anything steeper is a wall, and not the ground.
    return normal.y >= MIN_GROUND_NORMAL_Y / 2 ? normal : body->up;
}

bool footing_follow_ground(const Footing *footing, Body *body, Vec3 *foot, double stride) {
    Vec3 normal = {0, 1, 0};
    double ground =
        clamp(ground_height(footing->grid, footing->nav_cell, *foot, body->leans ? &normal : NULL),
              footing->lowest, footing->highest);
    foot->y = clamp(ground, foot->y - CLIMB_STRIDES * stride, foot->y + CLIMB_STRIDES * stride);
    Vec3 up =
        body->leans && !footing->keeps_lean ? wanted_lean(footing, body, *foot, normal) : body->up;
    bool has_leant = vec3_dot(up, body->up) > LEAN_SNAP_COSINE;
    body->up = has_leant ? up : vec3_normalize(vec3_mix(body->up, up, LEAN_BLEND));
    return has_leant && foot->y == ground;
}
