// Two groups that meet head on pass each other whole. Each is taken as one body, and both swerve by
// half of what they would overlap: to the side that they are on already, or else to the right.
#pragma once

#include "walk/crowd/agent.h"

// Sets each group's `swerve`.
void passing_update(const Agents *agents);
// Turns a walking agent's `wanted` by that, if it has room to. Returns whether it did.
bool passing_swerve(Agent *agent);
