// What is to be outlined in one view, whether by OpenGL or on the CPU. A request borrows all that
// it points to.
#pragma once

#include "core/pick/picker.h"
#include "core/scene/view.h"
#include "core/silhouette/outline_settings.h"

typedef struct {
    const Picker *picker; // up to date with its scene
    View view;            // clips only what the camera clips
    OutlineSettings settings;
    OverlapRules rules;
    double pixels_per_point;
    const Slot *units; // the units to outline, with their parts; repeats are allowed
    size_t unit_count;
    const float *one_color; // if not NULL, RGB for every outline; it may exceed 1
    bool shows_only_hidden; // rings show only where the unit is hidden, and there in full
} OutlineRequest;

// How `classic` and `cad` enlarge an entity. For rings it changes nothing.
typedef struct {
    double scale, margin;
} Hull;

static inline Hull hull_of(const OutlineSettings *settings) {
    return (Hull){settings->style == OUTLINE_CLASSIC ? settings->scale : 1,
                  settings->style == OUTLINE_CAD ? settings->margin : 0};
}

// Returns the opacity of a ring where the scene hides its unit, or where it does not.
static inline double ring_strength(const OutlineRequest *request, bool is_hidden) {
    const double dim = 0.4;
    OutlineHidden hidden = request->settings.hidden;
    if (request->shows_only_hidden)
        return is_hidden;
    if (!is_hidden || hidden == HIDDEN_SAME)
        return 1;
    return hidden == HIDDEN_NONE ? 0 : dim;
}

static inline bool outline_tests_hidden(const OutlineRequest *request) {
    return request->settings.hidden != HIDDEN_SAME || request->shows_only_hidden;
}

static inline bool outline_is_ring(OutlineStyle style) {
    return style == OUTLINE_CRISP || style == OUTLINE_GLOW;
}

// Returns how many pixels a ring may extend from its silhouette. Each reach may need its own
// programs, so the result is rounded up in steps.
static inline int outline_reach(const OutlineSettings *settings, double pixels_per_point) {
    double width = settings->width * pixels_per_point;
    const double glow_sigmas = 3; // GLOW_SIGMAS in ring_column.frag
    const int steps_per_doubling = 4;
    double extent = settings->style == OUTLINE_GLOW ? glow_sigmas * width + 0.5 : width;
    int reach = (int)ceil(extent), step = 1;
    while (2 * steps_per_doubling * step < reach)
        step *= 2;
    return (reach + step - 1) / step * step;
}
