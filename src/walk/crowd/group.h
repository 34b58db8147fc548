// A group is the units of one order, and a leg is one unit's part in it. Positions and distances
// are in world space.
#pragma once

#include "walk/nav/flow_field.h"
#include "walk/order.h"

typedef struct {
    bool keeps_arrangement; // the units stand at the goal as they do now, and not in ranks
    bool keeps_pace;        // all walk at the speed of the slowest
} GroupRules;

typedef struct {
    uint32_t first, count;
} FileSpan;

typedef struct {
    size_t references; // one for each leg
    size_t unfinished; // the legs whose units have yet to come to rest or move on
    uint32_t id;       // later orders have higher ones
    uint32_t size;     // how many took the order
    Order order;
    GroupRules rules;
    float slowest_speed;

    // These are set when the order is planned.
    Vec3 center;   // of the formation
    Vec3 approach; // the normalised direction from which the route gets there
    double radius; // from the centre to the furthest place
    double half_width;
    bool is_ragged;             // the ground is too cramped for ranks
    ARRAY(FileSpan) files;      // of `file_cells`; see files.h
    ARRAY(uint32_t) file_cells; // the nav cells of each one's path, from its end to its start
    Vec3 swerve;                // what its units add to their direction, to pass an oncoming group
} Group;

// A unit's queued orders make a list of legs. Each is planned when the first of its group starts
// it.
typedef struct Leg {
    struct Leg *next;      // owned, or NULL
    Group *group;          // one reference
    FlowField *flow_field; // one reference, with costs; NULL until the leg is planned
    Vec3 place, facing;    // where the unit is to stand, and which way it faces; zero for any way
    uint32_t place_cell, start_cell;
    uint32_t file; // as in OrderedUnit
    uint8_t replans;
    Vec3 replanned_at;   // where the unit last asked for that
    bool falls_short;    // the goal is out of reach, and the place is only the nearest that is not
    bool starts_at_foot; // it was planned from where the unit stood, and not from a waypoint
    bool is_finished;
} Leg;

// Drops one reference, and frees the group with the last.
void group_release(Group *group);
// Returns NULL if memory runs out.
Leg *leg_create(Group *group);
// Counts the leg as finished, once.
void leg_finish(Leg *leg);
// Frees one leg. Returns the next.
Leg *leg_free(Leg *leg);
