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
} Steering;

// Each is -1, 0 or 1.
typedef struct {
    int forward, right, turn_left, tilt_up, zoom_in;
} SteeringInput;

bool steering_input_is_idle(SteeringInput input);
void steer_one_tick(const Steering *given, SteeringInput input);
// Positive steps zoom in; in `rts`, along `towards`.
void steer_zoom(const Steering *given, double steps, const Ray *towards);
// In `rts`, the ground under one pixel comes to lie under the other. In `fly`, it looks around.
void steer_drag(const Steering *given, const View *view, Pixel from, Pixel to);
// Slides the camera, keeping its angles, until the point is in the middle of the view.
void steer_center_on(const Steering *steering, Vec3 point);
