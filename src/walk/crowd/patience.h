// Tells a queue from a deadlock, and makes every order end.
//
// An agent makes progress each time that it gets a turn radius away from its anchor, which then
// moves up to it. One that waits behind another shares that one's progress. Each leg has a finite
// allowance of progress, so an agent that goes round in circles runs out too.
#pragma once

#include "walk/crowd/agent.h"

// With so much of its patience used, an agent asks for a new route; and gives its order up.
#define PATIENCE_TO_REPLAN 3
#define PATIENCE_TO_GIVE_UP 6

// Starts afresh, for a route of about that length.
void patience_reset(const Agents *agents, Agent *agent, double distance);
// For an agent that had arrived, and has to move again.
void patience_note_waking(const Agents *agents, Agent *agent);
// Maneuvers that keep getting the agent no nearer use up its allowance.
void patience_note_maneuver(Agent *agent);
void patience_note_position(const Agents *agents, Agent *agent);
// Notes that the agent is held up by another, which may be NULL.
void patience_wait_behind(const Agents *agents, Agent *agent, const Agent *blocker);

// How long the agent has gone without progress, in multiples of what it should have needed.
double patience_used(const Agents *agents, const Agent *agent);

static inline bool patience_is_stalled(const Agents *agents, const Agent *agent) {
    return patience_used(agents, agent) >= 1;
}
