// One tick of an agent's movement. This is the crowd's hard rule: a step that would take a unit
// into another, into a wall or off the ground is not taken. Units move one at a time, each against
// where the others are by then, so no two ever overlap; and two that began so never overlap by
// more.
// Only an agent that is joining its route ignores walls.
#pragma once

#include "walk/crowd/agent.h"

// Follows the agent's maneuver, or else its steering, as far as there is room. Notes what it bumps.
void locomotion_step(const Agents *agents, Agent *agent);
// Turns the agent on the spot. Returns whether it now faces that way.
bool locomotion_turn_to(const Agents *agents, Agent *agent, Vec3 facing);
// Eases the agent's height and lean towards the ground's. Returns whether both have settled, on the
// ground and not on another unit.
bool locomotion_follow_ground(const Agents *agents, Agent *agent);
