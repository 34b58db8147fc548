// In a large block, a gap far inside is not worth making everyone shuffle up for. A latecomer that
// finds its way closed adds itself to the ranks at their edge or, if it is shut in, stays where it
// is.
#pragma once

#include "walk/crowd/neighbors.h"

// A block of at least so many units is large.
enum { LARGE_GROUP = 100 };

typedef struct {
    Vec3 place;
    uint32_t nav_cell;
    Agent *owner; // one that was to stand there, and has yet to arrive; or NULL
} Spot;

// `blocker` is the unit in the agent's way, or NO_SLOT. Returns false if the agent is no such
// latecomer, or there is no spot for it.
bool latecomers_find_spot(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                          Slot blocker, Spot *spot);
