// Where each unit of an order comes to stand.
#pragma once

#include "core/scene/scene.h"

// A block of rows around `goal`, facing the way the units come from their centre, and spaced so
// that no two touch however they turn. Units keep their places relative to each other, so few paths
// cross. Sets X and Z of `places`, one for each of `units`, and the way the block faces. Fails only
// for want of memory.
// `turn_radii` gives each unit's turning radius, or is NULL for that of its mesh's bounds.
bool formation_plan(const Scene *scene, const Slot *units, const float *turn_radii, size_t count,
                    Vec3 goal, Vec3 *places, Vec3 *ahead);
// The same along a line, from end to end, with further rows behind it if they do not all fit.
bool formation_plan_line(const Scene *scene, const Slot *units, const float *turn_radii,
                         size_t count, const Vec3 ends[2], Vec3 *places, Vec3 *ahead);
