// What a ray hits first, by the rules that drawing follows: no culled back faces, no cut-out
// texels.
#pragma once

#include "core/pick/picker.h"

typedef struct {
    Slot slot; // the very entity, which may be a part; NO_SLOT for a miss
    uint32_t triangle;
    double distance; // along the ray, in world units if its direction is unit
} Hit;

#define NO_HIT ((Hit){NO_SLOT, 0, INFINITY})

// Of entities at the same distance, the lowest mesh and then the lowest slot wins. For copies in
// one place that is the one drawn; between other surfaces in one plane, drawing is down to
// rounding.
Hit pick_ray(const Picker *picker, const Ray *ray);
// One entity alone, whatever stands in front of it.
Hit pick_ray_on(const Picker *picker, Slot slot, const Ray *ray);

// Of the triangle that it hit, in the world, of unit length and against the ray.
Vec3 hit_normal(const Scene *scene, Hit hit, const Ray *ray);

// The rules that picks are made of, for a search that uses no tree.
bool hit_beats(const Scene *scene, Hit a, Hit b);
bool hit_is_drawn(const Mesh *mesh, uint32_t triangle, const TriangleHit *hit);
