// Local avoidance by sampled velocity obstacles. An agent tries a fan of directions, finds how far
// it would get along each before it met a neighbour, given that one's velocity, and takes the one
// that ends nearest to where it wants to be. It then slows so as to keep a gap in time.
#pragma once

#include "walk/crowd/neighbors.h"

typedef struct {
    Steering steering;
    Slot blocker;    // what slows it in its `wanted` direction, or NO_SLOT
    double progress; // the share of its full speed that it makes in that direction
} Avoidance;

// How far ahead of its outline the agent looks.
double avoidance_range(const Agent *agent);
// Steers in or near the agent's `wanted` direction, in which it has `distance` to go. It keeps out
// of the lane of `claimant`, which may be NULL.
Avoidance avoidance_steer(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                          double distance, const Agent *claimant);
// For an agent on foot: sets its `wanted` to the best way out of a lane, and returns how far that
// is. Returns 0 if there is none.
double avoidance_choose_way_out(const Agents *agents, Agent *agent, const Neighbors *neighbors,
                                const Footprint *lane);
