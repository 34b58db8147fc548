// A tree over some of a scene's entities, as they stood when it was built. A search of it does not
// wade through the others. A zeroed Subset is empty.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/scene.h"

typedef struct {
    Tree tree;
    SlotList slots; // by item
} Subset;

// Whether an entity belongs. It may change the box that the entity goes under.
typedef bool SubsetTest(const void *context, Slot slot, Bounds *bounds);

// Into an empty Subset. Fails only for want of memory; free it either way.
bool subset_build(Subset *subset, const Scene *scene, SubsetTest *belongs, const void *context);
void subset_free(Subset *subset);
