// The `rts` camera over a heightmap. It makes the moves of planar_camera.h over a plane through the
// ground in the middle of its view, the focus, and then rises or sinks with that ground. So the
// zoom, which is the distance to the focus, changes only when the player zooms.
#pragma once

#include "core/pick/picker.h"
#include "game/planar_camera.h"

// What is remembered between moves. It counts only while the camera is still as `shown`, so a
// zeroed one is ready, and other code may move the camera freely.
typedef struct {
    Camera shown;
    Camera unlifted; // where the camera would be if nothing stood in its way
    double ground_y; // the height of the focus
    double slack;    // how far the eye may stay inside something that a scene put it in
} FollowerState;

// What one move works on. The pointers are borrowed.
typedef struct {
    Camera *camera;
    FollowerState *state;
    const Level *level;
    const Picker *picker; // up to date
    bool is_bounded;      // `camera.bounds`
} GroundFollower;

// Each of these works as its namesake in camera_control.h.
void ground_follower_tick(const GroundFollower *follower, CameraAxes axes);
void ground_follower_zoom(const GroundFollower *follower, double steps, Vec3 direction);
void ground_follower_drag(const GroundFollower *follower, const View *view, Pixel from, Pixel to);
void ground_follower_center_on(const GroundFollower *follower, Vec3 point);
