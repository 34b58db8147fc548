// Camera collision and map limits, for the `camera.bounds` setting: the view's centre stays over
// the map, and the eye stays out of the ground and the entities. As with the camera's other limits,
// a camera that was put outside them may stay as far out as it was. Distances are in world space.
#pragma once

#include "core/pick/picker.h"
#include "level/level.h"

// How far the camera has been raised to clear something, so that it can come down again afterwards.
// `height` counts only while the camera is still at `eye`.
typedef struct {
    Vec3 eye;
    double height;
} Lift;

// What the limits are worked out from. All of it is borrowed, for one move.
typedef struct {
    const Level *level;
    const Picker *picker; // up to date
    Lift *lift;
} CameraBounds;

// Corrects a move from `old`: slides the camera back over the map, and lifts it over what is in its
// way. If the two corrections do not converge, the move is undone.
void camera_bounds_settle(const CameraBounds *limits, Camera *camera, const Camera *old);
// Takes back as much of a straight move from the position `old` as would enter something.
void camera_bounds_stop_short(const CameraBounds *limits, Camera *camera, Vec3 old);
// The furthest that the camera may zoom out from the ground in the middle of its view. From there
// the map still fills much of the view.
double camera_bounds_furthest(const Level *level, const Camera *camera);
