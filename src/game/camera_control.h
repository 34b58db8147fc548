// The player's camera moves: those of planar_camera.h, with hills and `camera.bounds` allowed for.
// Over hills they go to ground_follower.h, except in scripts before version 3.
#pragma once

#include "game/camera_bounds.h"
#include "game/ground_follower.h"

// What the camera remembers from one move to the next.
typedef struct {
    Lift lift;
    FollowerState follower;
} CameraMemory;

// What one camera move works on. All of it is borrowed; window_camera_control makes one.
typedef struct {
    Camera *camera;
    CameraMode mode;
    const Level *level;
    const Picker *picker; // up to date; only for hills and bounds
    CameraMemory *memory;
    bool is_bounded; // `camera.bounds`
    bool follows_ground;
} CameraControl;

// Moves the camera by one tick's worth along each axis.
void camera_control_tick(const CameraControl *control, CameraAxes axes);
void camera_control_zoom(const CameraControl *control, double steps, Vec3 direction);
void camera_control_drag(const CameraControl *control, const View *view, Pixel from, Pixel to);
void camera_control_center_on(const CameraControl *control, Vec3 point);
