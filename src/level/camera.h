// The player's perspective camera. It stores yaw and pitch rather than a target, so that a view
// straight down still has a heading.
#pragma once

#include "core/scene/view.h"

#define CAMERA_NEAR 0.1           // world-space distance to the near plane
#define CAMERA_DEFAULT_FOV 45.0   // degrees
#define CAMERA_DEFAULT_TILT (-35) // degrees

typedef struct {
    Vec3 position;
    double heading; // radians to the left of -Z
    double tilt;    // radians above the horizon
    double fov;     // degrees, vertical
} Camera;

// `target` must differ from `position`. Straight up or down, the heading is 0.
Camera camera_looking_at(Vec3 position, Vec3 target, double fov);
// Returns a camera, above and in front of `bounds`, that shows all of it. `aspect` is width over
// height.
Camera camera_framing(const Bounds *bounds, double fov, double aspect, double tilt);
// Interpolates linearly from `from` (share 0) to `to` (share 1). The heading turns the shorter way.
Camera camera_lerp(const Camera *from, const Camera *to, double share);
bool camera_equal(const Camera *a, const Camera *b);

// Returns the perspective view for `region`, from CAMERA_NEAR with an infinite far plane.
View view_from_camera(const Camera *camera, Region region);

// The camera's axes in world space, each of length 1.
Vec3 camera_forward(const Camera *camera);
Vec3 camera_right(const Camera *camera);
Vec3 camera_up(const Camera *camera);
