// Gives each unit of an order a place and a route. Zeroed, it is ready, and it keeps the ground's
// map.
#pragma once

#include "walk/nav/nav_cache.h"
#include "walk/placing.h"

typedef enum { ERRAND_POINT, ERRAND_LINE, ERRAND_HALT } ErrandType;

typedef struct {
    ErrandType type;
    Vec3 ends[2];   // a point has only the first
    bool is_queued; // it follows the units' present orders
} Errand;

// An entity that is in the way, where it stands or will.
typedef struct {
    Slot slot;
    Patch patch;
    bool is_standing, is_comrade;
} Bystander;

typedef struct {
    Atlas atlas;
    Search search;
    Patches claims;
    bool is_cut_off; // as a troop's
    // For the caller to fill for each order, in slot order. A recruit has its slot, body,
    // `from` and `stay`.
    ARRAY(Recruit) recruits;
    ARRAY(Bystander) bystanders;
} Planner;

// Fails only for want of memory. Either way, the routes that recruits hold are the caller's.
bool planner_plan(Planner *planner, const Level *level, const Picker *picker, const Errand *errand);
void planner_free(Planner *planner);

static inline Vec3 errand_goal(const Errand *errand) {
    return errand->type == ERRAND_LINE ? vec3_mix(errand->ends[0], errand->ends[1], 0.5)
                                       : errand->ends[0];
}
