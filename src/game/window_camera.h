// The camera as the player handles it through the window: by points, and not by rays.
#pragma once

#include "core/pick/picker.h"
#include "game/camera_control.h"
#include "level/layout.h"

typedef struct {
    Camera *camera;
    const Settings *settings;
    const Level *level;
    WindowSize size;
    Picker *picker; // brought up to date only when it is asked something
    Lift *lift;
} WindowCamera;

Layout window_camera_layout(const WindowCamera *window_camera);
CameraControl window_camera_control(const WindowCamera *window_camera);

void window_camera_drag(const WindowCamera *window_camera, Point from, Point to);
void window_camera_zoom_at(const WindowCamera *window_camera, double steps, Point point);
// Centres on the minimap's place under the point.
void window_camera_follow_map(const WindowCamera *window_camera, Point point);
// What is seen at the point, or past all of it, the plane of the ground. False in the sky.
bool window_camera_place_at(const WindowCamera *window_camera, const Picker *picker, Point point,
                            Vec3 *place);
// The floor under the point, even where an entity stands before it. False off the floor.
bool window_camera_ground_at(const WindowCamera *window_camera, Point point, Vec3 *ground);
