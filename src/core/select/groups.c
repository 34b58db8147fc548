#include "core/select/groups.h"

#include "core/base/assertion.h"
#include "core/select/selection.h"

bool groups_store(Groups *groups, const Scene *scene, uint32_t number, const Slot *slots,
                  size_t count) {
    ASSERT(number < GROUP_COUNT);
    SlotList *group = &groups->members[number];
    if (!ARRAY_RESERVE(group, count) || !ARRAY_RESERVE(&groups->generations[number], count))
        return false;
    for (group->count = 0; group->count < count; group->count++) {
        Slot slot = group->items[group->count] = slots[group->count];
        groups->generations[number].items[group->count] = scene->entities[slot].generation;
    }
    return true;
}

const SlotList *groups_members(Groups *groups, const Scene *scene, uint32_t number) {
    ASSERT(number < GROUP_COUNT);
    SlotList *group = &groups->members[number];
    uint32_t *generations = groups->generations[number].items;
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
    return group;
}

bool groups_add_selection(Groups *groups, const Scene *scene, uint32_t number) {
    const SlotList *old = groups_members(groups, scene, number);
    Slot *all = NULL;
    size_t count = 0;
    if (!BLOCK_RESIZE(all, old->count + scene->selected_count + 1))
        return false;
    for (size_t i = 0; i < old->count; i++)
        if (!scene->entities[old->items[i]].selected)
            all[count++] = old->items[i];
    for (uint32_t i = 0; i < scene->selected_count; i++)
        all[count++] = scene->selected[i];
    bool is_stored = groups_store(groups, scene, number, all, count);
    free(all);
    return is_stored;
}

GroupResult groups_use(Groups *groups, Scene *scene, uint32_t number, unsigned modifiers,
                       Moment moment) {
    if (modifiers & MODIFIER_CTRL)
        return groups_store(groups, scene, number, scene->selected, scene->selected_count)
                   ? GROUP_DONE
                   : GROUP_NO_MEMORY;
    const SlotList *group = groups_members(groups, scene, number);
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
