// How an agent's legs begin and end: on arrival, at a stop, or when its patience runs out.
#pragma once

#include "walk/crowd/agent.h"

// Starts the agent on its `leg`. With none, it settles where it is.
void journey_begin_leg(const Agents *agents, Agent *agent);
// After a step: ends the leg if the agent has reached its place, or passed its waypoint.
void journey_check_arrival(Agents *agents, Agent *agent);
// Ends the leg as if the agent stood at its place.
void journey_stay_here(Agents *agents, Agent *agent);
// Gets a stalled agent a new route, or ends its leg. Returns whether it did either.
bool journey_lose_patience(Agents *agents, Agent *agent);
// Sets it walking again after a maneuver or a yield. One that had arrived goes back to its place,
// unless it has been moved too often.
void journey_resume(const Agents *agents, Agent *agent);

// Drops all of the agent's orders, as soon as it has free ground under it.
void journey_stop(const Agents *agents, Agent *agent);
// Drops them at once.
void journey_drop_legs(const Agents *agents, Agent *agent);
// Whether it is on the ground, and not across a step.
bool journey_has_free_ground(const Agent *agent);
