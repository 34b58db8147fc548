#include "core/select/teams.h"

void sides_keep_own(const Sides *sides, SlotList *slots) {
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++)
        if (!sides_is_foreign(sides, slots->items[i]))
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}

void sides_keep_team(const Sides *sides, SlotList *slots, Slot slot) {
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++)
        if (sides->own == NO_TEAM || sides->teams[slots->items[i]] == sides->teams[slot])
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}

void sides_drop_foreign(const Sides *sides, Scene *scene, bool keeps_lone) {
    if (sides->own == NO_TEAM || (keeps_lone && scene->selected_count == 1))
        return;
    for (uint32_t i = scene->selected_count; i-- > 0;)
        if (sides_is_foreign(sides, scene->selected[i]))
            scene_select(scene, scene->selected[i], false);
}
