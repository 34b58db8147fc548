// Reserves the place where each unit of an order will stand. A unit claims the disc that it turns
// in before it sets out, so nobody has to be pushed aside on arrival.
//
// Each claims_try_ function returns whether it found a free place. If so, the place is claimed, and
// the unit's `place`, `nav_cell`, `facing` and `is_wedged` are set; if not, the unit is unchanged.
#pragma once

#include "walk/nav/path_search.h"
#include "walk/ordered_unit.h"

// What a claim is checked against. The pointers are borrowed.
typedef struct {
    PathSearch *search;
    ProximityGrid *claims; // by slot: the footprint of everything that stands, or is going to
    bool
        allows_detours; // a formation slot may be far from the goal by the ground, as behind a wall
    bool wedges_nearest;         // claims_try_nearest also takes places where a unit cannot turn
    const Footprint *kept_clear; // ways that others will need, on which no place may lie
    size_t kept_clear_count;
} Placer;

// Gives the unit this place, in place of any earlier claim, without checking that it is free.
void claims_assign(const Placer *placer, OrderedUnit *unit, uint32_t nav_cell, Vec3 place);
// Tries the unit's formation slot moved by `shift`, if the search has reached that from the goal
// without a long detour.
bool claims_try_formation_slot(const Placer *placer, OrderedUnit *unit, Vec3 shift);
// Tries the search's `reached` cells in order, from index *next up to `end`. Leaves *next at the
// last one tried, so that the next unit can go on from there.
bool claims_try_nearest(const Placer *placer, OrderedUnit *unit, size_t *next, size_t end);
// Tries where the unit is now, then places a short, straight walk away.
bool claims_try_here(const Placer *placer, OrderedUnit *unit);
