// Pointer capture: one press of a pointer, from down to up, belongs to the view in which it began.
// A pointer here is either the mouse's left button or a lone finger. On the minimap the press moves
// the camera; anywhere else it goes to the Selector, as a click or a box.
#pragma once

#include "core/select/selector.h"
#include "game/window_camera.h"

// The ground under one point of a lasso, if there is any.
typedef struct {
    bool is_set;
    Vec3 place;
} PathAnchor;
typedef ARRAY(PathAnchor) PathAnchors;

// Zeroed, nothing is held.
typedef struct {
    Press press;
    ViewName view; // where the press began
    // An anchored box keeps its first corner on one place in the world while the camera moves.
    bool is_anchored;
    Vec3 anchor;         // that place
    Camera camera;       // as it was at the press
    Camera path_camera;  // that a lasso's points were last placed for
    size_t anchor_count; // how many of those points have a PathAnchor
    Point pressed;       // the window point of the press
} PointerCapture;

// The parts of the Game that a mouse or touch gesture works on, borrowed for one event.
typedef struct {
    WindowCamera window_camera;
    Scene *scene;
    Picker *picker; // may be out of date; it is updated before each pick
    Selector *selector;
    PathAnchors *path_anchors; // by point of the selector's path
    unsigned modifiers;        // MODIFIER_ bits
    Moment moment;             // in ticks, for double clicks
    bool *lacks_memory;        // set if memory runs out during a click or a box
} GestureContext;

static inline bool pointer_capture_is_held(const PointerCapture *capture) {
    return capture->press.state != PRESS_NONE || capture->view == VIEW_MINIMAP;
}

// Begins a press at a window point, and returns its capture.
PointerCapture pointer_capture_down(const GestureContext *context, Point point);
void pointer_capture_move(const GestureContext *context, PointerCapture *capture, Point point);
// Call this after pointer_capture_move for the one pointer that may draw a lasso.
void pointer_capture_extend_path(const GestureContext *context, PointerCapture *capture,
                                 Point point);
// Moves an anchored box's first corner, or a lasso's points, to where their anchors now show. Call
// this whenever the camera may have moved.
void pointer_capture_follow_camera(const GestureContext *context, PointerCapture *capture);
// Ends the press, applies its click or box to the selection, and zeroes the capture.
void pointer_capture_up(const GestureContext *context, PointerCapture *capture, Point point);

// Sets the selector's targets to what a release at `point` would take, or if nothing is held, to
// what a click there would. Returns the entity under a click, or NO_SLOT. `layout` is
// window_camera_layout's.
Slot pointer_capture_preview(const GestureContext *context, const Layout *layout,
                             const PointerCapture *capture, Point point);
