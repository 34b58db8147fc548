// How outlines look.
#pragma once

#include "core/base/color.h"

typedef enum { OUTLINE_CRISP, OUTLINE_GLOW, OUTLINE_CLASSIC, OUTLINE_CAD } OutlineStyle;
typedef enum { HIDDEN_DIM, HIDDEN_SAME, HIDDEN_NONE, HIDDEN_XRAY } OutlineHidden;

typedef enum { GROUP_APART, GROUP_MERGED } OutlineGroup;

typedef struct {
    OutlineStyle style;
    OutlineHidden hidden;
    OutlineGroup group;
    Color color;
    double width; // points
    double scale;
    double margin; // world units
} OutlineSettings;

// How `crisp` and `glow` treat a crowd.
typedef struct {
    bool spares_small; // no ring paints on another unit that is under four ring widths across
    bool shows_buried; // a unit that is wholly behind another shows as it would behind any entity
    bool keeps_specks; // one that covers no pixel's centre still has a ring
    // A second pass over the selected, as in release 1.0, whose frames that keeps to the pixel. It
    // goes with no other rule, and not on OpenGL ES.
    bool draws_cover_apart;
} OverlapRules;

static inline OutlineSettings outline_settings_default(void) {
    return (OutlineSettings){
        .color = {255, 210, 60, 255}, .width = 3, .scale = 1.1, .margin = 0.05};
}
