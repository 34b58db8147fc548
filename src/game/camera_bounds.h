// `camera.bounds`: where the player's moves may take the camera. As with the other limits, one that
// was put outside them may stay as far out as it was.
#pragma once

#include "core/pick/picker.h"
#include "level/level.h"

// How far the camera has been raised to clear something. It holds only while the camera is at
// `eye`.
typedef struct {
    Vec3 eye;
    double height;
} Lift;

typedef struct {
    const Level *level;
    const Picker *picker; // up to date
    Lift *lift;
} CameraBounds;

// After a move: slides the camera back over the map, and lifts it over what is in its way.
void camera_bounds_settle(const CameraBounds *limits, Camera *camera, const Camera *old);
// Takes back as much of a move from `old` as would enter something.
void camera_bounds_stop_short(const CameraBounds *limits, Camera *camera, Vec3 old);
// From the ground in the middle of the view; from there the map still fills much of it.
double camera_bounds_furthest(const CameraBounds *limits, const Camera *camera);
