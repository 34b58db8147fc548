// The player's camera moves, in `rts` and `fly`. Limits hold a move back but never push: a camera
// that a scene put outside them stays there until the player brings it in.
#pragma once

#include "core/scene/view.h"
#include "game/camera_bounds.h"
#include "level/settings.h"

// What one wheel step leaves of the distance, or of the field of view.
#define ZOOM_STEP 0.88

typedef struct {
    Camera *camera;
    CameraMode mode;
    const Level *level;
    const Picker *picker; // up to date; only for hills and bounds
    Lift *lift;           // NULL with no bounds
    double ground_y;      // steering's own
} CameraControl;

// Each is -1, 0 or 1.
typedef struct {
    int forward, right, turn_left, tilt_up, zoom_in;
} CameraAxes;

bool camera_axes_are_idle(CameraAxes axes);
void camera_control_tick(const CameraControl *given, CameraAxes axes);
// Positive steps zoom in; in `rts`, along `towards`.
void camera_control_zoom(const CameraControl *given, double steps, const Ray *towards);
// In `rts`, the ground under one pixel comes to lie under the other. In `fly`, it looks around.
void camera_control_drag(const CameraControl *given, const View *view, Pixel from, Pixel to);
// Slides the camera, keeping its angles, until the point is in the middle of the view.
void camera_control_center_on(const CameraControl *control, Vec3 point);
