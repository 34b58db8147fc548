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
} CameraInput;

Layout camera_input_layout(const CameraInput *camera_input);
CameraControl camera_input_control(const CameraInput *camera_input);

void camera_input_drag(const CameraInput *camera_input, Point from, Point to);
void camera_input_zoom_at(const CameraInput *camera_input, double steps, Point point);
// Centres on the minimap's place under the point.
void camera_input_follow_map(const CameraInput *camera_input, Point point);
// What is seen at the point, or past all of it, the plane of the ground. False in the sky.
bool camera_input_place_at(const CameraInput *camera_input, const Picker *picker, Point point,
                           Vec3 *place);
// The floor under the point, even where an entity stands before it. False off the floor.
bool camera_input_ground_at(const CameraInput *camera_input, Point point, Vec3 *ground);
