// Sorts outlined entities from back to front, as far as that can be done without their pixels: by
// scene_tie_key, and if all are flat sprites, by depth before that. A zeroed Ranks is empty.
#pragma once

#include "core/base/sort.h"
#include "core/scene/scene.h"
#include "core/scene/view.h"

// The scene_tie_key of a mesh whose order is 0.
#define PLAIN_TIE_KEY ((uint64_t)1 << 63)

typedef struct {
    ARRAY(SortPair) sorted; // each `item` is an index into the list that was sorted
    bool is_flat;           // every entity is, so this order is the one in which they are drawn
    bool has_ties;          // some entity is a sprite, or has an order
} Ranks;

// Returns whether an entity is a sprite that lies square to an orthographic view, and so at one
// depth.
bool entity_is_flat(const Scene *scene, const View *view, Slot slot);
// Returns the distance of a flat entity from the near plane, as a pick would find it.
float flat_entity_depth(const Scene *scene, const View *view, Slot slot);
// Returns false if memory runs out.
bool ranks_sort(Ranks *ranks, const Scene *scene, const View *view, const SlotList *slots);
