// Hands out a group's places in the order of arrival, among the units of one kind. Each that comes
// near the formation takes a place far in from those that are still to come. After that, two swap
// whenever it lessens the sum of the squares of their distances to go, so that no paths cross.
#pragma once

#include "walk/crowd/neighbors.h"

// Records the agent's place, so that others can find it.
void place_swaps_note(Agents *agents, const Agent *agent);
// Admits a walking agent once it is near the formation; and near its place, looks for a better
// beside it.
void place_swaps_look_around(Agents *agents, Agent *agent);
// Swaps with a unit that is in the way, if that helps; and if the agent is held up, even with one
// that has arrived. `blocker` may be NO_SLOT.
bool place_swaps_try_with(Agents *agents, Agent *agent, Slot blocker, bool is_held);
// Gives a latecomer a nearer place; see latecomers.h. Returns whether it did.
bool place_swaps_join_at_edge(Agents *agents, Agent *agent, const Neighbors *neighbors,
                              Slot blocker);
