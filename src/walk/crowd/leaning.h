// A unit with no skeleton leans with the slope as it walks. One that is placed on a slope leans
// from the start, so that it does not tip at its first order.
#pragma once

#include "walk/planner.h"

// Tilts the level's units that stand upright on sloping ground. `picker` must be up to date.
// Returns false if memory runs out, and then none has moved.
bool leaning_settle_units(Planner *planner, Level *level, const Picker *picker);
