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
    bool has_fallen_short;     // an order has ended with a unit far from its goal
    bool lacks_memory;
} Behavior;

// Starts the agent on its `leg`. With none, it settles where it is.
void behavior_begin_leg(const Agents *agents, Agent *agent);
// Drops all of the agent's orders. It stops as soon as it has free ground under it.
void behavior_stop(const Agents *agents, Agent *agent);
// Decides, if that is due, and then moves the agent by one tick.
void behavior_tick(Behavior *behavior, Agent *agent);
