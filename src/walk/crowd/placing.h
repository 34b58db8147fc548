// Fits a group's formation to the ground that its search has reached, and claims the places.
#pragma once

#include "walk/claims.h"
#include "walk/crowd/group.h"

// How far to move a block along its approach, so that more of it fits: out of a gate, or short of
// another group. Sets the group's `is_ragged`. `units` is all of it, and `shift` is to be added to
// their slots.
double placing_advance(const Placer *placer, Group *group, const OrderedUnit *units, size_t count,
                       Vec3 shift);
// Claims each unit's formation slot moved by `shift`, or else a place near that.
void placing_claim_slots(const Placer *placer, const Group *group, OrderedUnit **units,
                         size_t count, Vec3 shift);
