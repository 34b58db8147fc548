// The left button or a finger on the window, from its press to its release. On the minimap it moves
// the camera; anywhere else it is the selector's.
#pragma once

#include "core/select/selector.h"
#include "game/camera_input.h"

// Zeroed, nothing is held.
typedef struct {
    Press press;
    ViewName view; // where it began
    // If a box's corner is to stay on the ground: that place, and how things were at the press.
    bool is_anchored;
    Vec3 anchor;
    Camera camera;
    Point pressed;
} Grip;

// What a grip works on.
typedef struct {
    Viewer viewer;
    Scene *scene;
    Picker *picker; // brought up to date only when it is asked something
    Selector *selector;
    unsigned modifiers;
    Moment moment;
    bool *lacks_memory; // set if a box or a click is cut short by that
} Reach;

static inline bool grip_is_held(const Grip *grip) {
    return grip->press.state != PRESS_NONE || grip->view == VIEW_MINIMAP;
}

Grip grip_down(const Reach *reach, Point point);
void grip_move(const Reach *reach, Grip *grip, Point point);
// Call it whenever the camera may have moved.
void grip_follow_camera(const Viewer *viewer, Grip *grip);
void grip_up(const Reach *reach, Grip *grip, Point point);

// Sets the selector's targets to what the grip would take at `point`, or if it is not held, what a
// click there would. Returns the entity under a click, or NO_SLOT. `layout` is the viewer's.
Slot grip_preview(const Reach *reach, const Layout *layout, const Grip *grip, Point point);
