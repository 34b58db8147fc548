// What is solid in each column of a ground map, while that is made.
#pragma once

#include "walk/nav/nav_grid.h"

typedef struct {
    float low, high;
    float rise; // of its top; negative if that is too steep
    Slot ground;
    uint32_t above; // plus one; 0 ends
} Span;

// Start with only the map set, and `lowest` zeroed.
typedef struct {
    const NavGrid *grid;
    uint32_t *lowest; // by cell, plus one
    ARRAY(Span) spans;
    uint32_t free_list; // plus one
} Voxelizer;

// Both fail only for want of memory.
bool voxelizer_add_floor(Voxelizer *voxelizer);
bool voxelizer_add_entity(Voxelizer *voxelizer, Slot slot);
