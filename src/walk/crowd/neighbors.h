// The units near an agent, as it sees them at one decision.
#pragma once

#include "walk/crowd/agent.h"

enum { MAX_NEIGHBORS = 14 };

typedef struct {
    Slot slot;
    float distance; // roughly, to its nearer side
} Neighbor;

typedef struct {
    Neighbor items[MAX_NEIGHBORS]; // the nearest first
    size_t count;
} Neighbors;

// Finds the nearest units at the agent's height within `range` of its outline, except those well
// behind it. Also renews the agent's `contacts`.
Neighbors neighbors_find(const Agents *agents, Agent *agent, double range);
