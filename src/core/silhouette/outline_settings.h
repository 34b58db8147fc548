// The settings that decide how outlines look.
#pragma once

#include "core/base/color.h"

#include <stdbool.h>

typedef enum { OUTLINE_CRISP, OUTLINE_GLOW, OUTLINE_CLASSIC, OUTLINE_CAD } OutlineStyle;
// How a ring is drawn where the scene hides its unit: dimmed, unchanged, not at all, or dimmed with
// the silhouette filled.
typedef enum { HIDDEN_DIM, HIDDEN_SAME, HIDDEN_NONE, HIDDEN_XRAY } OutlineHidden;

// Whether each unit has its own ring, or one ring goes around all of them.
typedef enum { GROUP_APART, GROUP_MERGED } OutlineGroup;

typedef struct {
    OutlineStyle style;
    OutlineHidden hidden;
    OutlineGroup group;
    Color color;
    double width;  // of `crisp` and `glow`, in points
    double scale;  // of the hull of `classic`, as a factor
    double margin; // of the hull of `cad`, as a world-space distance on each side
} OutlineSettings;

// How `crisp` and `glow` treat units that overlap or are tiny on screen.
typedef struct {
    bool spares_small; // no ring paints on another unit that is under four ring widths across
    bool shows_buried; // a unit that is wholly behind another shows as it would behind any entity
    bool keeps_specks; // a unit that covers no pixel's centre still has a ring
    // Draws the cover buffer in a second pass over the units, which reproduces release 1.0's frames
    // to the pixel. It cannot be combined with the other rules, or used on OpenGL ES.
    bool draws_cover_separately;
    // The mask's depth buffer is float and not 24-bit. That is slower, but breaks ties between
    // units as releases 1.0 and 1.1 did.
    bool has_float_depth;
} OverlapRules;

static inline OutlineSettings outline_settings_default(void) {
    return (OutlineSettings){
        .color = {255, 210, 60, 255}, .width = 3, .scale = 1.1, .margin = 0.05};
}
