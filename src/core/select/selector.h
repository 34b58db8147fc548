// The selector: a state machine that turns pointer events into clicks, boxes and same-kind
// selection.
//
//     PRESS_NONE --down--> PRESS_CLICK --moved DRAG_POINTS--> PRESS_BOX
//
// A release in either of the last two states changes the selection, and returns to PRESS_NONE. To
// cancel a press, zero it. With DRAG_LASSO, PRESS_BOX is a lasso, and follows the same rules.
#pragma once

#include "core/pick/visible.h"
#include "core/select/repeat.h"
#include "core/select/selection.h"

enum { DRAG_POINTS = 5 };
// A lasso's path gains a point whenever the pointer is this far from the last.
enum { LASSO_STEP_POINTS = 2 };

typedef enum { PRESS_NONE, PRESS_CLICK, PRESS_BOX } PressState;

// The state of one press. Keep one for each pointer, such as the mouse and a finger.
typedef struct {
    PressState state;
    Point start;
    Slot target;       // the selectable unit that was under the press, or NO_SLOT
    bool has_scrolled; // `start` has moved with the camera, and counts even outside the view
    size_t path_count; // how much of Selector.path is this press's
} Press;

// What all presses share. A zeroed Selector is ready.
typedef struct {
    Repeat last_click;
    VisibilityCache visibility;
    PointList path; // a lasso's, from where it began; only one press at a time may draw one
    Lasso lasso;
    SlotList targets; // the units that the last preview or release found
} Selector;

// Everything that the selector reads while it handles one event.
typedef struct {
    const Picker *picker; // up to date with its scene
    Pane pane;            // the pane in which the press began
    SelectSettings settings;
    unsigned modifiers; // MODIFIER_ bits
    Moment moment;
    bool finds_specks; // the tolerance also finds specks; see core/pick/speck.h
    Teams teams;
} SelectorContext;

// Begins a press, and picks its target.
Press press_down(const SelectorContext *context, Point point);
// Turns a click into a box once the pointer is DRAG_POINTS from where the press began.
void press_move(Press *press, Point point);

// Call this after press_move while the shape is DRAG_LASSO. Returns false, leaving the point out,
// if memory runs out.
bool selector_extend_path(Selector *selector, Press *press, Point point);
// Makes the selector's `path` the whole of a lasso that ends at `point`, and sets its `lasso`.
// Returns false if memory runs out.
bool selector_close_path(Selector *selector, const Press *press, Point point,
                         double pixels_per_point);

// Sets the selector's `targets` to the units that a release at `point` would act on. Returns false
// if memory runs out; `targets` then holds what was found so far.
bool selector_preview(Selector *selector, const SelectorContext *context, const Press *press,
                      Point point);
// Ends a press and changes the selection. `scene` must be the picker's scene. Returns false if
// memory runs out; the change is then still applied to what was found so far.
bool selector_release(Selector *selector, Scene *scene, const SelectorContext *context,
                      Press *press, Point point);

// Stops the next click from counting as a double click. Call it after a press that went elsewhere.
void selector_forget_click(Selector *selector);
void selector_free(Selector *selector);
