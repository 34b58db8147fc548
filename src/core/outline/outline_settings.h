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

static inline OutlineSettings outline_settings_default(void) {
    return (OutlineSettings){
        .color = {255, 210, 60, 255}, .width = 3, .scale = 1.1, .margin = 0.05};
}
