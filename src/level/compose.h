// Builds an entity's matrix from a scene file's position, Euler angles and scale.
#pragma once

#include "core/scene/transform.h"

// Returns translate * Ry * Rx * Rz * scale. `rotation` is in degrees.
Transform transform_compose(Vec3 position, Vec3 rotation, Vec3 scale);
