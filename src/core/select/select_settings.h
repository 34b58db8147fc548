// The settings that decide what a click or a box selects.
#pragma once

// With SELECT_TOGGLE, a click toggles and a box adds. With SELECT_REPLACE, both replace the
// selection unless Shift is held.
typedef enum { SELECT_TOGGLE, SELECT_REPLACE } SelectMode;
// Whether a box also takes hidden units (core/pick/box.h), or only visible ones
// (core/pick/visible.h).
typedef enum { BOX_THROUGH, BOX_VISIBLE } BoxRule;

// The keys that change what a click, a box or a group does, as bits.
enum { MODIFIER_CTRL = 1, MODIFIER_SHIFT = 2 };

typedef struct {
    SelectMode mode;
    BoxRule box_rule;
    double tolerance; // how far a click may miss by, in window points
} SelectSettings;
