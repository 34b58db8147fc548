// Voxelisation into spans, as in Recast: each triangle is clipped to the grid's columns, and each
// column keeps a sorted list of the height ranges that are solid. A Voxelizer lives only while a
// NavGrid is built, and the walkable tops of its spans become the nav cells.
#pragma once

#include "walk/nav/nav_grid.h"

// A solid range of heights in one column. The spans of a column do not overlap.
typedef struct {
    float low, high; // world-space y
    float rise;      // how much its top's height varies within the column; or NOT_WALKABLE
    Slot ground;     // the entity that its top belongs to, or NO_SLOT for the floor
    uint32_t above;  // a link to the next span up
} Span;

// The `rise` of a top that is too steep, or faces down.
#define NOT_WALKABLE (-1.0f)

// A link is an index into `spans` plus one, so that 0 ends a list. The caller sets `grid`,
// allocates `lowest` zeroed, and afterwards frees `lowest` and `spans`.
typedef struct {
    const NavGrid *grid; // only its layout and its level are read
    uint32_t *lowest;    // by row * columns + column: a link to that column's lowest span
    ARRAY(Span) spans;
    uint32_t free_list; // a link to the spans that were merged away, chained by `above`
} Voxelizer;

// Adds the floor or its hills; in a level with no floor, an endless plane. Returns false if memory
// runs out.
bool voxelizer_add_floor(Voxelizer *voxelizer);
// Adds every triangle of an entity's mesh. Returns false if memory runs out.
bool voxelizer_add_entity(Voxelizer *voxelizer, Slot slot);
