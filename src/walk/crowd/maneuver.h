// Gets an agent out of a tight spot by hybrid A*: a search over where it could stand and which way
// it could face, by short moves forwards and backwards and turns on the spot. Other units are taken
// to stay where they are.
#pragma once

#include "walk/crowd/agent.h"

// The search's memory, which is kept from one to the next.
typedef struct ManeuverSearch ManeuverSearch;

// Returns NULL if memory runs out. Free it with free().
ManeuverSearch *maneuver_search_create(void);
// Sets the agent's `maneuver` to one that leaves `lane` or, if that is NULL, gets on along its
// route. Returns false if it finds nothing better than standing still.
bool maneuver_find(ManeuverSearch *search, const Agents *agents, Agent *agent,
                   const Footprint *lane);

// Takes one tick's worth of a maneuver that is not done. Turns *ahead, and returns the step.
Vec3 maneuver_advance(Maneuver *maneuver, const Agent *agent, Vec3 *ahead);
// The direction of the agent's present move; for a turn, its heading.
Vec3 maneuver_direction(const Agent *agent);
