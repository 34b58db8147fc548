// The last step of planning. A stayer is an ordered unit that got no route, and so stays put.
// Places were claimed as if every ordered unit would leave, so some may be on top of a stayer.
#pragma once

#include "walk/ordered_unit.h"

// Takes the route away from each unit whose claimed place overlaps a stayer. That unit is then a
// stayer too, so the effect spreads. `units` is in slot order, and `scratch` has room for `count`.
void stayers_cancel_overlapping(const ProximityGrid *claims, OrderedUnit *units, size_t count,
                                OrderedUnit **scratch);
