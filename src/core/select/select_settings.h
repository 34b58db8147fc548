// How the pointer selects.
#pragma once

typedef enum { SELECT_TOGGLE, SELECT_REPLACE } SelectMode;
typedef enum { BOX_THROUGH, BOX_VISIBLE } BoxRule;

// The keys that change what a click, a box or a group does, as bits.
enum { MODIFIER_CTRL = 1, MODIFIER_SHIFT = 2 };

typedef struct {
    SelectMode mode;
    BoxRule box_rule;
    double tolerance; // points
} SelectSettings;
