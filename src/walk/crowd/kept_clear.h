// On cramped ground a formation cannot keep its ranks, and places are found wherever there is room.
// These are the ways that they must leave open for those who come later.
#pragma once

#include "walk/claims.h"

enum { MAX_KEPT_CLEAR = 64 };

// A zeroed KeptClear is empty.
typedef struct {
    Footprint ways[MAX_KEPT_CLEAR];
    size_t count;
} KeptClear;

// Adds the narrow parts of the end of the unit's route, where nobody could pass it.
void kept_clear_add_doorways(KeptClear *kept, const FlowField *flow_field, const OrderedUnit *unit);
// Adds the way by which a unit will get to the place that it has claimed.
void kept_clear_add_driveway(KeptClear *kept, const FlowField *flow_field, const OrderedUnit *unit);
