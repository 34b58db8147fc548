// A tree over some of a scene's entities, as they stood when it was built. A search of it does not
// wade through the others. A zeroed SubsetBvh is empty.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/scene.h"

typedef struct {
    Bvh bvh;
    SlotList slots; // by item
} SubsetBvh;

// Whether an entity belongs. It may change the box that the entity goes under.
typedef bool SubsetTest(const void *context, Slot slot, Bounds *bounds);

// Into an empty SubsetBvh. Fails only for want of memory; free it either way.
bool subset_bvh_build(SubsetBvh *subset, const Scene *scene, SubsetTest *belongs,
                      const void *context);
void subset_bvh_free(SubsetBvh *subset);
