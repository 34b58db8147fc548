// Chooses where a walking agent heads: for its place if it can see that. Otherwise, far from the
// formation, along its file's path (files.h); and near it, along a path of its own. The flow field
// serves whenever those fail.
#pragma once

#include "walk/crowd/agent.h"
#include "walk/crowd/path_finder.h"

// Renews the agent's `course` if that is due, and sets its `wanted`. `finder` is NULL if there is
// no time for a search in this tick. Returns false if memory runs out for one.
bool guidance_update(const Agents *agents, Agent *agent, PathFinder *finder);
// Forgets the course, as after a change of route or place.
void guidance_reset(Agent *agent, uint32_t start_cell);
