// Where each unit of an order would stand on open ground: in ranks (ranks.h), or as it stands now.
#pragma once

#include "walk/crowd/group.h"
#include "walk/planner.h"

// The normalised directions in which a group sets out and arrives. It wheels on the way, so the
// units on its left at the start are on its left at the end.
typedef struct {
    Vec3 departure, approach;
} Bearings;

// Sets each unit's `formation_slot` and `facing`, and the group's `center`, `approach`, `radius`
// and `half_width`. Returns false if memory runs out.
bool formation_lay_out(Group *group, Planner *planner, const Scene *scene, Bearings bearings);
// The mean of where the planner's units set out.
Vec3 formation_start(const Planner *planner);

// The width and depth that a unit takes up in a formation: room to turn, and some to spare.
static inline double formation_spacing(const Body *body) {
    const double spare_widths = 0.3;
    return 2 * (body->turn_radius + spare_widths * lesser(body->half[0], body->half[1]));
}
