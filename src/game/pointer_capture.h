// The left button or a finger on the window, from its press to its release. On the minimap it moves
// the camera; anywhere else it is the selector's.
#pragma once

#include "core/select/selector.h"
#include "game/window_camera.h"

// Zeroed, nothing is held.
typedef struct {
    Press press;
    ViewName view; // where it began
    // If a box's corner is to stay on the ground: that place, and how things were at the press.
    bool is_anchored;
    Vec3 anchor;
    Camera camera;
    Point pressed;
} PointerCapture;

// What a grip works on.
typedef struct {
    WindowCamera window_camera;
    Scene *scene;
    Picker *picker; // brought up to date only when it is asked something
    Selector *selector;
    unsigned modifiers;
    Moment moment;
    bool *lacks_memory; // set if a box or a click is cut short by that
} GestureContext;

static inline bool pointer_capture_is_held(const PointerCapture *capture) {
    return capture->press.state != PRESS_NONE || capture->view == VIEW_MINIMAP;
}

PointerCapture pointer_capture_down(const GestureContext *context, Point point);
void pointer_capture_move(const GestureContext *context, PointerCapture *capture, Point point);
// Call it whenever the camera may have moved.
void pointer_capture_follow_camera(const WindowCamera *window_camera, PointerCapture *capture);
void pointer_capture_up(const GestureContext *context, PointerCapture *capture, Point point);

// Sets the selector's targets to what the grip would take at `point`, or if it is not held, what a
// click there would. Returns the entity under a click, or NO_SLOT. `layout` is the viewer's.
Slot pointer_capture_preview(const GestureContext *context, const Layout *layout,
                             const PointerCapture *capture, Point point);
