// Path following by string pulling: a walker does not walk its flow field cell by cell, but heads
// for about the furthest cell of the route to which it has a line of sight.
//
// The flow field leads to the formation's centre, and not to the walker's own place. So near the
// goal the walker turns off on to its branch: the route from its place to the goal, walked
// backwards.
#pragma once

#include "walk/legacy/walker.h"

// Sets the walker's `target`: its place if it can see that, or else a cell of its branch, or else
// one of the shared route. The walker must be on the grid.
void path_following_choose_target(Walker *walker);
