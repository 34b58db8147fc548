// How far shadows go.
#pragma once

#include "core/scene/view.h"
#include "level/settings.h"

// The unit vector along which sunlight travels.
Vec3 sun_direction(const Settings *settings);
// Its value at a point is far enough along the light for that point to have left the world. No
// further: every pixel of a volume costs.
Plane shadow_length(const Bounds *world, Vec3 sun);
// Holds all that is in view, and all whose shadow can reach into it.
Frustum frustum_with_casters(const View *view, const Bounds *world, Vec3 sun);
