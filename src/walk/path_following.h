// Path following by string pulling: an agent does not walk its flow field cell by cell, but heads
// for about the furthest cell of the route to which it has a line of sight.
//
// The flow field leads to the formation's centre, and not to the agent's own place. So near the
// goal the agent turns off on to its branch: the route from its place to the goal, walked
// backwards.
#pragma once

#include "walk/agent.h"

// Sets the agent's `target`: its place if it can see that, or else a cell of its branch, or else
// one of the shared route. The agent must be on the grid.
void path_following_choose_target(Agent *agent);
