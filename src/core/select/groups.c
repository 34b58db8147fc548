#include "core/select/groups.h"

#include "core/base/assertion.h"
#include "core/select/selection.h"

static bool store_group(Groups *groups, const Scene *scene, uint32_t number) {
    SlotList *group = &groups->members[number];
    if (!ARRAY_RESERVE(group, scene->selected_count) ||
        !ARRAY_RESERVE(&groups->generations[number], scene->selected_count))
        return false;
    for (group->count = 0; group->count < scene->selected_count; group->count++) {
        Slot slot = group->items[group->count] = scene->selected[group->count];
        groups->generations[number].items[group->count] = scene->entities[slot].generation;
    }
    return true;
}

// Drops members that have been removed, and replaces any that has become a part with its unit.
static void refresh_group(SlotList *group, uint32_t *generations, const Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < group->count; i++) {
        const Entity *entity = &scene->entities[group->items[i]];
        if (entity->alive && entity->generation == generations[i]) {
            group->items[kept] = scene_unit_of(scene, group->items[i]);
            generations[kept] = scene->entities[group->items[kept]].generation;
            kept++;
        }
    }
    group->count = kept;
}

GroupResult groups_use(Groups *groups, Scene *scene, uint32_t number, unsigned modifiers,
                       Moment moment) {
    ASSERT(number < GROUP_COUNT);
    SlotList *group = &groups->members[number];
    if (modifiers & MODIFIER_CTRL)
        return store_group(groups, scene, number) ? GROUP_DONE : GROUP_NO_MEMORY;
    refresh_group(group, groups->generations[number].items, scene);
    if (!group->count)
        return GROUP_DONE;
    bool adds = modifiers & MODIFIER_SHIFT;
    selection_apply(scene, adds ? CHANGE_ADD : CHANGE_REPLACE, group->items, group->count);
    bool is_second = !adds && repeat_note(&groups->last_recall, number, moment);
    return is_second ? GROUP_RECALLED_TWICE : GROUP_DONE;
}

void groups_free(Groups *groups) {
    for (int i = 0; i < GROUP_COUNT; i++) {
        ARRAY_FREE(&groups->members[i]);
        ARRAY_FREE(&groups->generations[i]);
    }
}
