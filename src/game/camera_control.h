// The player's camera moves: pan, orbit, look and zoom, in the `rts` and `fly` modes. Limits hold a
// move back but never push: a camera that a scene put outside them stays there until the player
// brings it in.
#pragma once

#include "core/scene/view.h"
#include "game/camera_bounds.h"
#include "level/settings.h"

// One wheel step inwards multiplies the distance, or in `fly` the field of view, by this.
#define ZOOM_STEP 0.88

// What one camera move works on. All of it is borrowed; window_camera_control makes one.
typedef struct {
    Camera *camera;
    CameraMode mode;
    const Level *level;
    const Picker *picker; // up to date; only for hills and bounds
    Lift *lift;           // NULL while `camera.bounds` is off
    double ground_y; // the ground's height for one move; camera_control.c sets it, not the caller
} CameraControl;

// The movement that keys or edge scrolling ask for. Each axis is -1, 0 or 1.
typedef struct {
    int forward, right, turn_left, tilt_up, zoom_in;
} CameraAxes;

bool camera_axes_are_idle(CameraAxes axes);
// Moves the camera by one tick's worth along each axis.
void camera_control_tick(const CameraControl *given, CameraAxes axes);
// Zooms by that many wheel steps; positive ones zoom in. In `rts` the camera moves along the
// direction of `towards`, and in `fly` its field of view changes.
void camera_control_zoom(const CameraControl *given, double steps, const Ray *towards);
// In `rts`, pans so that the ground under `from` comes to lie under `to`. In `fly`, looks around.
void camera_control_drag(const CameraControl *given, const View *view, Pixel from, Pixel to);
// Slides the camera, keeping its angles, until the point is in the middle of the view.
void camera_control_center_on(const CameraControl *control, Vec3 point);
