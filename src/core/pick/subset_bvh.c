#include "core/pick/subset_bvh.h"

#include "core/base/assertion.h"

bool subset_bvh_build(SubsetBvh *subset, const Scene *scene, SubsetTest *belongs,
                      const void *context) {
    ASSERT(!subset->slots.count);
    ARRAY(Bounds) boxes = {0};
    bool built = true;
    for (Slot slot = 0; built && slot < scene->count; slot++) {
        Bounds bounds = scene_bounds_of(scene, slot);
        if (scene_is_alive(scene, slot) && belongs(context, slot, &bounds))
            built = ARRAY_PUSH(&boxes, bounds) && ARRAY_PUSH(&subset->slots, slot);
    }
    built = built &&
            (!boxes.count || bvh_build(&subset->bvh, boxes.items, (uint32_t)boxes.count, false));
    ARRAY_FREE(&boxes);
    return built;
}

void subset_bvh_free(SubsetBvh *subset) {
    bvh_free(&subset->bvh);
    ARRAY_FREE(&subset->slots);
}
