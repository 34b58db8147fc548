// Specks: entities so small or so thin on screen that they may cover no pixel's centre. A row of
// points, a pixel apart along its axis, stands for each.
#pragma once

#include "core/pick/screen.h"

typedef struct {
    Vec3 first, step;
    uint32_t count; // 0 if it is no speck
    double radius;  // about its axis, within which nothing else can be
    double lead;    // towards the eye, by which a point clears the entity and the ground it is on
} Speck;

Speck speck_of(const Scene *scene, const View *view, Slot slot);

// As pick_near_pixel, but a speck that nothing hides counts too. Its hit is on its axis.
Hit pick_near_pixel_or_speck(const Picker *picker, const Pane *pane, Pixel *at, double tolerance);
// As pick_find, for a speck: the point from which a click's tolerance finds it.
ScreenLocation pick_find_speck(const Picker *picker, const Pane *pane, Slot slot);

static inline Vec3 speck_point(const Speck *speck, uint32_t index) {
    return vec3_along(speck->first, speck->step, index);
}
