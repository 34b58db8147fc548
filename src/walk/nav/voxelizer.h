// What is solid in each column of a ground map, while that is made.
#pragma once

#include "walk/nav/nav_grid.h"

typedef struct {
    float low, high;
    float rise; // of its top; negative if that is too steep
    Slot ground;
    uint32_t above; // plus one; 0 ends
} Solid;

// Start with only the map set, and `lowest` zeroed.
typedef struct {
    const GroundMap *map;
    uint32_t *lowest; // by cell, plus one
    ARRAY(Solid) list;
    uint32_t vacant; // plus one
} Solids;

// Both fail only for want of memory.
bool solids_add_floor(Solids *solids);
bool solids_add_entity(Solids *solids, Slot slot);
