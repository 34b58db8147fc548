// An agent's state machine: what it decides in each state, and when it changes state.
#pragma once

#include "walk/crowd/maneuver.h"
#include "walk/crowd/path_finder.h"
#include "walk/crowd/right_of_way.h"

// What the agents' ticks need besides each other, and what they report.
typedef struct {
    Agents *agents;
    ManeuverSearch *search;
    PathFinder finder;
    size_t expansions_allowed; // of the finder, in this tick
    int searches_left;         // in this tick
    SummonsList summonses;     // the caller gives each an agent, and empties the list
    bool lacks_memory;
} Behavior;

// Decides, if that is due, and then moves the agent by one tick.
void behavior_tick(Behavior *behavior, Agent *agent);
