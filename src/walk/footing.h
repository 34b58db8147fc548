// Keeps a unit that walks on the ground: eases its height and its lean towards those of the surface
// under it. Heights are in world space.
#pragma once

#include "walk/nav/body.h"
#include "walk/nav/nav_grid.h"

typedef struct {
    const NavGrid *grid;
    uint32_t nav_cell;      // under the foot
    double lowest, highest; // the foot stays between these, for what is under and over the unit
    bool keeps_lean;
} Footing;

// One tick's worth, for a unit that walks `stride` in a tick. Returns whether both have settled.
bool footing_follow_ground(const Footing *footing, Body *body, Vec3 *foot, double stride);
// The normal that a body at `foot` leans to on hills, from the heights under its four sides.
Vec3 footing_lean_on_hills(const Heightmap *hills, const Body *body, Vec3 foot);
