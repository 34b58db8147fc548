// Falling: when all that an entity rests on is ordered away, the entity comes down on whatever
// stays under it. walk/stacks.h works out how far, and a Mover carries it there, at the
// entity's own speed. So an entity whose speed is 0 never falls, and stays in the air.
//
// Both functions replace the Movers' list. Movers that take no part in the order carry on. Both
// return false if memory runs out, and then change nothing.
#pragma once

#include "walk/movers.h"

// Call this when the selected units that can move have been given routes. Drops any movers of
// their own, and starts the fall of what rests on them.
bool falling_start(Movers *movers, const Level *level, const Picker *picker);

// Makes the mover of a unit that takes the order. `old` is the unit's present mover, or NULL.
typedef Mover OrderedMover(void *context, const Stacks *stacks, const RaisedGround *raised_ground,
                           Slot slot, const Mover *old);
// As falling_start, but the ordered units become movers too. `make` is called for each of them, in
// slot order.
bool falling_start_with(Movers *movers, const Level *level, const Picker *picker,
                        OrderedMover *make, void *context);
