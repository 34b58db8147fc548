// The camera as the player meets it, through the window. This module turns window points into rays,
// for camera moves (camera_control.h) and for finding the world-space position under a point.
#pragma once

#include "core/pick/ray.h"
#include "game/camera_control.h"
#include "level/layout.h"

// The camera and what is needed to lay out its views. All of it is borrowed from the Game.
typedef struct {
    Camera *camera;
    const Settings *settings;
    const Level *level;
    WindowSize size;
    Picker *picker; // may be out of date; it is updated when camera bounds need it
    CameraMemory *memory;
} WindowCamera;

Layout window_camera_layout(const WindowCamera *window_camera);
CameraControl window_camera_control(const WindowCamera *window_camera);

// Applies a drag between two window points; see camera_control_drag.
void window_camera_drag(const WindowCamera *window_camera, Point from, Point to);
// Zooms by that many wheel steps, towards the ground under `point`.
void window_camera_zoom_at(const WindowCamera *window_camera, double steps, Point point);
// Centres the camera on the place that the minimap shows under `point`.
void window_camera_follow_map(const WindowCamera *window_camera, Point point);
void window_camera_center_on_selection(const WindowCamera *window_camera);
// What the ray of a right-click hits. With `orders.path crowd`, it passes through units that can
// move.
Hit order_ray_hit(const Picker *picker, const Settings *settings, const Ray *ray);
// Sets *place to the surface that such a ray hits at `point`, or if there is none, to where the ray
// meets the ground's plane. Returns false in the sky, and outside every view. `picker` must be up
// to date.
bool window_camera_place_at(const WindowCamera *window_camera, const Picker *picker, Point point,
                            Vec3 *place);
// The same, but sees through every entity except the floor.
bool window_camera_terrain_at(const WindowCamera *window_camera, Point point, Vec3 *place);
// Sets *ground to where the ray at `point` meets the floor's plane, whatever stands in front.
// Returns false if that is off the floor, or there is no such point.
bool window_camera_ground_at(const WindowCamera *window_camera, Point point, Vec3 *ground);
