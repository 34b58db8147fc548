// Ray casts: finds what a ray hits first. They follow the same rules as drawing, so a ray passes
// through culled back faces and through texels that the alpha test cuts out.
#pragma once

#include "core/pick/picker.h"

typedef struct {
    Slot slot;         // the entity that was hit, which may be a part of a unit; NO_SLOT for a miss
    uint32_t triangle; // an index into the entity's mesh
    double distance;   // the ray's t: a world-space distance if its direction is normalised
} Hit;

#define NO_HIT ((Hit){NO_SLOT, 0, INFINITY})

// Returns the nearest hit, or NO_HIT. A tie goes to the highest scene_tie_key, then to the lowest
// mesh index, and then to the lowest slot. Among copies in one place, that is the one which is
// drawn; among other coplanar surfaces, rounding decides which is drawn.
Hit pick_ray(const Picker *picker, const Ray *ray);
// Casts a ray at one entity, ignoring all others. If it is in an assembly, that must be placed.
Hit pick_ray_on(const Picker *picker, Slot slot, const Ray *ray);
// Casts a ray at an item of the picker's BVH: one entity, or a whole assembly.
Hit pick_ray_on_item(const Picker *picker, Slot item, const Ray *ray);

// Returns the world-space normal of the triangle that was hit, normalised and facing the ray.
Vec3 hit_normal(const Scene *scene, Hit hit, const Ray *ray);
