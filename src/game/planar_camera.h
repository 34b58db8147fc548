// The camera's moves over level ground with nothing on it: pan, orbit, look, zoom and centre, in
// the `rts` and `fly` modes. camera_control.h adds hills and obstacles. Limits hold a move back but
// never push: a camera that a scene put outside them stays there until the player brings it in.
#pragma once

#include "level/level.h"

// One wheel step inwards multiplies the distance, or in `fly` the field of view, by this.
#define ZOOM_STEP 0.88
// Zooming and tilting bring the camera no nearer to the ground than this.
#define CAMERA_MIN_HEIGHT 0.5

// What one move works on. The pointers are borrowed.
typedef struct {
    Camera *camera;
    CameraMode mode;
    const Level *level;
    double ground_y;
    bool is_bounded; // zooming out stops while the map still fills much of the view
} PlanarCamera;

// The movement that keys or edge scrolling ask for. Each axis is -1, 0 or 1.
typedef struct {
    int forward, right, turn_left, tilt_up, zoom_in;
} CameraAxes;

bool camera_axes_are_idle(CameraAxes axes);
// The wheel steps that one tick of the zoom axis is worth.
double camera_axes_zoom_steps(CameraAxes axes);

// The ground in the middle of the view; for a nearly level view, some ground short of the horizon.
Vec3 planar_camera_focus(const PlanarCamera *planar);
// How far a pan goes in one tick.
double planar_camera_stride(const PlanarCamera *planar);
// Pans, turns and tilts for a share of one tick.
void planar_camera_steer(const PlanarCamera *planar, CameraAxes axes, double share);
// Zooms by that many wheel steps; positive ones zoom in. In `rts` the camera moves along
// `direction`, and in `fly` its field of view changes.
void planar_camera_zoom(const PlanarCamera *planar, double steps, Vec3 direction);
// In `rts`, pans so that the ground under `from` comes to lie under `to`. In `fly`, looks around.
void planar_camera_drag(const PlanarCamera *planar, const View *view, Pixel from, Pixel to);
// Slides the camera, keeping its angles, until the point is in the middle of the view.
void planar_camera_center_on(const PlanarCamera *planar, Vec3 point);
