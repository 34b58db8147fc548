// Path following by string pulling: a unit does not walk its flow field cell by cell, but heads for
// about the furthest cell of the route to which it has a line of sight.
//
// The flow field leads to the formation's centre, and not to the unit's own place. So near the goal
// the unit turns off on to its branch: the route from its place to the goal, walked backwards.
#pragma once

#include "walk/nav/body.h"
#include "walk/nav/flow_field.h"

// A unit on the nav grid, and where it is going.
typedef struct {
    const FlowField *flow_field;
    Vec3 foot, place;
    uint32_t nav_cell, place_cell; // of those two
    uint8_t worst_standing;        // that a short cut may cross: BESIDE_ALLY or ON_ALLY
} Follower;

// What a unit keeps from one choice of target to the next.
typedef struct {
    Vec3 target;           // the point that it is heading for
    uint32_t target_cell;  // the last cell of its route that it chose as a target
    uint32_t branch_steps; // cells from its target to its place, inclusive, once it has left the
                           // shared route for its own branch; 0 before
    bool sees_place;       // it can walk straight to its place, which is then its target
} Course;

// The line-of-sight test, to a point in that nav cell.
bool follower_sees(const Follower *follower, uint32_t nav_cell, Vec3 point);
// Targets the unit's place if it sees that, and returns whether it does.
bool course_see_place(Course *course, const Follower *follower);
// Targets the unit's place, or else a cell of its branch. Returns false if it sees neither.
bool course_head_for_place(Course *course, const Follower *follower);
// Targets a cell of the shared route. Returns whether it sees as far along that as it ever looks.
bool course_follow_flow(Course *course, const Follower *follower);
