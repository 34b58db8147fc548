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
} Viewer;

Layout viewer_layout(const Viewer *viewer);
Steering viewer_steering(const Viewer *viewer);

void viewer_drag(const Viewer *viewer, Point from, Point to);
void viewer_zoom_at(const Viewer *viewer, double steps, Point point);
// Centres on the minimap's place under the point.
void viewer_follow_map(const Viewer *viewer, Point point);
// What is seen at the point, or past all of it, the plane of the ground. False in the sky.
bool viewer_place_at(const Viewer *viewer, const Picker *picker, Point point, Vec3 *place);
// The floor under the point, even where an entity stands before it. False off the floor.
bool viewer_ground_at(const Viewer *viewer, Point point, Vec3 *ground);
