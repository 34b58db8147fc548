// An entity's matrix as scenes give it.
#pragma once

#include "core/scene/transform.h"

// translate * Ry * Rx * Rz * scale, with the rotation in degrees.
Transform transform_compose(Vec3 position, Vec3 rotation, Vec3 scale);
