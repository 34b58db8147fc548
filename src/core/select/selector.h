// Pointer events to a changed selection: clicks, boxes and same-kind selection.
//
//     PRESS_NONE --down--> PRESS_CLICK --moved DRAG_POINTS--> PRESS_BOX
//
// Up, from either, changes the selection and goes back. To cancel a press, zero it.
#pragma once

#include "core/pick/visible.h"
#include "core/select/repeat.h"
#include "core/select/selection.h"

enum { DRAG_POINTS = 5 };

typedef enum { PRESS_NONE, PRESS_CLICK, PRESS_BOX } PressState;

// One for each thing that can point, such as the mouse and a finger.
typedef struct {
    PressState state;
    Point start;
    Slot target;       // picked at the press, and selectable; or NO_SLOT
    bool has_scrolled; // its start has moved with the scene, and counts even out of view
} Press;

// What all presses share. A zeroed Selector is ready.
typedef struct {
    Repeat last_click;
    VisibilityCache visibility;
    SlotList targets; // what the last preview or release took
} Selector;

// How things stand at one event.
typedef struct {
    const Picker *picker; // up to date with its scene
    Pane pane;            // the one that the press began in
    SelectSettings settings;
    unsigned modifiers;
    Moment moment;
    bool finds_specks; // within the tolerance
    Teams teams;
} SelectorContext;

Press press_down(const SelectorContext *context, Point point);
void press_move(Press *press, Point point);

// These fail only for want of memory, and then go on with what was found until then.
// Sets `targets` to all that a release at `point` would take.
bool selector_preview(Selector *selector, const SelectorContext *context, const Press *press,
                      Point point);
// `scene` is the picker's.
bool selector_release(Selector *selector, Scene *scene, const SelectorContext *context,
                      Press *press, Point point);

// After a press that was not the selector's, the next click is a first one.
void selector_forget_click(Selector *selector);
void selector_free(Selector *selector);
