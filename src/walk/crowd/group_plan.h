// How the crowd plans an order. The route comes first, and the formation then faces the way that it
// arrives. The places are only a first sharing out; see place_swaps.h.
#pragma once

#include "walk/crowd/group.h"
#include "walk/planner.h"

// Calls planner_plan for the group's order, and sets the group's own results. With `keeps_places`,
// each unit comes with its `formation_slot` and `facing`, and only its route is new.
bool group_plan(Group *group, Planner *planner, const Level *level, const Picker *picker,
                bool keeps_places);
