// Keeps the crowd's list of agents, and its tables by slot, in step.
#pragma once

#include "walk/crowd/crowd.h"

// Measures where everything stands. The crowd must be empty, and `typical` is a unit that sizes its
// grids. Returns false if memory runs out.
bool roster_start_tracking(Crowd *crowd, Level *level, Slot typical);
// Records an entity's footprint from its transform.
void roster_put_footprint(Crowd *crowd, Slot slot);
// Adds an idle agent. The list must have room.
Agent *roster_add(Crowd *crowd, Slot slot);
// Frees what an agent holds, which marks it as done.
void roster_release(Agent *agent);
void roster_remove_done(Agents *agents);
void roster_show_walking(Level *level, Agent *agent, bool is_walking);
