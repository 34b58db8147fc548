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
    Lift *lift;           // only for camera_bounds_settle
} CameraBounds;

// How far the eye is below the lowest height that it may have; 0 if it is clear.
double camera_bounds_penetration(const CameraBounds *limits, Vec3 eye);
// The level shift that brings the middle of the view from `now` back over the map, or no further
// off it than it was `before`.
Vec3 camera_bounds_way_back(const Level *level, Vec3 before, Vec3 now);
// Corrects a move from `old`: slides the camera back over the map, and lifts it over what is in its
// way. If the two corrections do not converge, the move is undone.
void camera_bounds_settle(const CameraBounds *limits, Camera *camera, const Camera *old);
// Takes back as much of a straight move from the position `old` as would enter something.
void camera_bounds_stop_short(const CameraBounds *limits, Camera *camera, Vec3 old);
// The furthest that the camera may zoom out from the ground in the middle of its view. From there
// the map still fills much of the view.
double camera_bounds_furthest(const Level *level, const Camera *camera);
