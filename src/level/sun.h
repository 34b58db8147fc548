// The sun's direction, and how far shadow volumes are extruded along it.
#pragma once

#include "core/scene/view.h"
#include "level/settings.h"

// Returns the normalised direction in which sunlight travels.
Vec3 sun_direction(const Settings *settings);
// Returns a linear function, as a Plane, whose value at a point is the distance to extrude that
// point along `sun` so that it leaves `world`. The distance is kept short, because shadow volumes
// cost fill rate.
Plane shadow_length(const Bounds *world, Vec3 sun);
// Returns the view's frustum, widened to include everything whose shadow can fall into it.
Frustum frustum_with_casters(const View *view, const Bounds *world, Vec3 sun);
