// The player's camera. It keeps angles, not a target, so that a view straight down has a heading.
#pragma once

#include "core/scene/view.h"

#define CAMERA_NEAR 0.1
#define CAMERA_DEFAULT_FOV 45.0

typedef struct {
    Vec3 position;
    double heading; // radians to the left of -Z
    double tilt;    // radians above the horizon
    double fov;     // degrees, vertical
} Camera;

// `target` must differ from `position`. Straight up or down, the heading is 0.
Camera camera_looking_at(Vec3 position, Vec3 target, double fov);
// A view from above and in front in which all of `bounds` shows. `aspect` is width over height.
Camera camera_framing(const Bounds *bounds, double fov, double aspect);
Camera camera_mix(const Camera *from, const Camera *to, double share);
bool camera_equal(const Camera *a, const Camera *b);

// From CAMERA_NEAR to infinity.
View view_from_camera(const Camera *camera, Region region);

Vec3 camera_forward(const Camera *camera);
Vec3 camera_right(const Camera *camera);
Vec3 camera_up(const Camera *camera);
