// Plans the legs of a group when they are first needed, and again for agents that are stuck. So a
// queue of waypoints holds no routes or nav grids.
#pragma once

#include "walk/crowd/agent.h"

typedef enum {
    PLAN_ALL, // a formation and routes, for every leg of the group
    PLAN_HELD // new routes to about the same places, for its agents that are held up
} PlanScope;

// A leg that gets no route is dropped. Adds to *count the legs that got one, and to *dropped the
// rest. Returns false if memory runs out, and then all are dropped.
bool leg_planning_plan(Agents *agents, Planner *planner, const Picker *picker, Group *group,
                       PlanScope scope, size_t *count, size_t *dropped);
