#include "core/silhouette/ranks.h"

static bool is_across_view(const View *view, Vec3 axis) {
    const double rounding = 1e-6;
    double along = vec3_dot(axis, view->z.normal);
    return along * along <=
           rounding * rounding * vec3_dot(axis, axis) * vec3_dot(view->z.normal, view->z.normal);
}

bool entity_is_flat(const Scene *scene, const View *view, Slot slot) {
    const Transform *transform = &scene->transforms[slot];
    return scene_mesh_of(scene, slot)->is_sprite && !view_is_perspective(view) &&
           is_across_view(view, transform_column(transform, 0)) &&
           is_across_view(view, transform_column(transform, 1));
}

float flat_entity_depth(const Scene *scene, const View *view, Slot slot) {
    Vec3 offset = vec3_sub(transform_position(&scene->transforms[slot]), view->eye);
    return (float)((plane_distance(view->z, offset) + view->w.offset) /
                   vec3_length(view->z.normal));
}

typedef enum { BY_SLOT, BY_ORDER, BY_DEPTH, SORT_STEPS } SortStep;

static uint32_t rank_key(const Scene *scene, const View *view, Slot slot, SortStep step) {
    if (step == BY_DEPTH)
        return sort_key(-flat_entity_depth(scene, view, slot));
    return (uint32_t)(scene_tie_key(scene, slot) >> (step == BY_ORDER ? 32 : 0));
}

bool ranks_sort(Ranks *ranks, const Scene *scene, const View *view, const SlotList *slots) {
    if (!ARRAY_RESERVE(&ranks->sorted, 2 * slots->count))
        return false;
    SortPair *pairs = ranks->sorted.items;
    ranks->sorted.count = slots->count;
    ranks->is_flat = true;
    ranks->has_ties = false;
    for (uint32_t i = 0; i < slots->count; i++) {
        pairs[i].item = i;
        ranks->is_flat = ranks->is_flat && entity_is_flat(scene, view, slots->items[i]);
        ranks->has_ties |= scene_tie_key(scene, slots->items[i]) != PLAIN_TIE_KEY;
    }
    // The sort is stable, so the last key counts for most.
    for (SortStep step = 0; ranks->has_ties && step < (ranks->is_flat ? SORT_STEPS : BY_DEPTH);
         step++) {
        for (size_t i = 0; i < slots->count; i++)
            pairs[i].key = rank_key(scene, view, slots->items[pairs[i].item], step);
        sort_pairs(pairs, pairs + slots->count, slots->count);
    }
    return true;
}
