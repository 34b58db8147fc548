// The settings that decide what a click or a box selects.
#pragma once

// With SELECT_TOGGLE, a click toggles and a box adds. With SELECT_REPLACE, both replace the
// selection unless Shift is held.
typedef enum { SELECT_TOGGLE, SELECT_REPLACE } SelectMode;
// Whether a box also takes hidden units (core/pick/box.h), or only visible ones
// (core/pick/visible.h).
typedef enum { BOX_THROUGH, BOX_VISIBLE } BoxRule;

// What a drag selects: the box between its ends, or all that its path encloses.
typedef enum { DRAG_BOX, DRAG_LASSO } DragShape;

// The keys that change what a click, a box or a group does, as bits.
enum { MODIFIER_CTRL = 1, MODIFIER_SHIFT = 2 };

// What a click on nothing does. By default it clears the selection if it would replace it.
typedef enum { EMPTY_CLICK_BY_MODE, EMPTY_CLICK_CLEARS, EMPTY_CLICK_KEEPS } EmptyClick;
// What Ctrl does to a click on a unit.
typedef enum {
    CTRL_CLICK_TAKES_KIND,
    CTRL_CLICK_TOGGLES,
    CTRL_CLICK_ADDS,
    CTRL_CLICK_REMOVES,
    CTRL_CLICK_IS_PLAIN
} CtrlClick;

typedef struct {
    SelectMode mode;
    BoxRule box_rule;
    double tolerance; // how far a click may miss by, in window points
    EmptyClick empty_click;
    CtrlClick ctrl_click;
    DragShape shape;
} SelectSettings;
