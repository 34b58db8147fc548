// Where each unit of an order comes to stand.
#pragma once

#include "core/scene/scene.h"

// A block of rows around `goal`, facing the way the units come from their centre, and spaced so
// that no two touch however they turn. Units keep their places relative to each other, so few paths
// cross. Sets X and Z of `places`, one for each of `units`, and the way the block faces. Fails only
// for want of memory.
bool formation_plan(const Scene *scene, const Slot *units, size_t count, Vec3 goal, Vec3 *places,
                    Vec3 *ahead);
