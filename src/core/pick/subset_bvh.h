// A BVH over some of a scene's entities, so that a search need not pass over the others. It is a
// snapshot, and does not follow later changes. A zeroed SubsetBvh is empty.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/scene.h"

typedef struct {
    Bvh bvh;
    SlotList slots; // by BVH item: the entity's slot
} SubsetBvh;

// Returns whether an entity belongs in the subset. It may change *bounds, which starts as the
// entity's world-space bounds, to store the entity under another box.
typedef bool SubsetTest(const void *context, Slot slot, Bounds *bounds);

// Builds into an empty SubsetBvh. Returns false if memory runs out; call subset_bvh_free either
// way.
bool subset_bvh_build(SubsetBvh *subset, const Scene *scene, SubsetTest *belongs,
                      const void *context);
void subset_bvh_free(SubsetBvh *subset);
