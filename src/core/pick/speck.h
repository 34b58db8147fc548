// Specks: entities so small or so thin on the screen that they may cover no pixel's centre, and so
// be missed by every pixel's ray. A speck is represented by one point, or by a row of points about
// a pixel apart along its longest axis.
#pragma once

#include "core/pick/screen.h"

typedef struct {
    Vec3 first, step; // in world space: the first point, and the offset to each next one
    uint32_t count;   // of points; 0 if the entity is not a speck
    double radius;    // half its least thickness; nothing this near its axis counts as hiding it
    double lead;      // how far to move a point towards the eye to clear the entity and its ground
} Speck;

Speck speck_of(const Scene *scene, const View *view, Slot slot);
// Returns one of a speck's points, moved towards the eye by its `lead`, which is where it is drawn.
Vec3 speck_point_in_front(const Speck *speck, const View *view, uint32_t index);

// Works as pick_near_pixel does, but also finds specks that nothing hides. A hit on a speck lies on
// its axis, and has triangle 0.
Hit pick_near_pixel_or_speck(const Picker *picker, const Pane *pane, Pixel *at, double tolerance);
// Works as pick_locate does, for a speck: finds a point from which a click's tolerance reaches it.
ScreenLocation pick_locate_speck(const Picker *picker, const Pane *pane, Slot slot);

static inline Vec3 speck_point(const Speck *speck, uint32_t index) {
    return vec3_along(speck->first, speck->step, index);
}
