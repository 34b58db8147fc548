#include "core/select/groups.h"

#include "core/select/selection.h"

#include <string.h>

static bool store(const Scene *scene, SlotList *group) {
    if (!ARRAY_RESERVE(group, scene->selected_count))
        return false;
    group->count = scene->selected_count;
    if (group->count)
        memcpy(group->items, scene->selected, group->count * sizeof *group->items);
    return true;
}

GroupResult groups_use(Groups *groups, Scene *scene, uint32_t number, unsigned modifiers,
                       Moment moment) {
    SlotList *group = &groups->members[number];
    if (modifiers & MODIFIER_CTRL)
        return store(scene, group) ? GROUP_DONE : GROUP_NO_MEMORY;
    if (!group->count)
        return GROUP_DONE;
    bool adds = modifiers & MODIFIER_SHIFT;
    selection_apply(scene, adds ? CHANGE_ADD : CHANGE_REPLACE, group->items, group->count);
    return !adds && repeat_note(&groups->last_recall, number, moment) ? GROUP_RECALLED_TWICE
                                                                      : GROUP_DONE;
}

void groups_free(Groups *groups) {
    for (int i = 0; i < GROUP_COUNT; i++)
        ARRAY_FREE(&groups->members[i]);
}
