// Formation layout: where each unit of an order would stand on open ground. Obstacles are left to
// the planner.
#pragma once

#include "core/scene/scene.h"

// Lays out a block of rows around `goal`, facing the way that the units come from their centre, and
// spaced so that no two touch however they turn. Units keep their places relative to each other, so
// few paths cross.
//
// Sets the X and Z of `places`, one for each of `units`, and sets *ahead to the way the block
// faces. `turn_radii` has one for each unit, or is NULL to take them from the meshes' bounds.
// Returns false if memory runs out.
bool formation_plan(const Scene *scene, const Slot *units, const float *turn_radii, size_t count,
                    Vec3 goal, Vec3 *places, Vec3 *ahead);
// As formation_plan, but along a line from end to end, with more rows behind it if not all units
// fit.
bool formation_plan_line(const Scene *scene, const Slot *units, const float *turn_radii,
                         size_t count, const Vec3 ends[2], Vec3 *places, Vec3 *ahead);
