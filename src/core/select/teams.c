#include "core/select/teams.h"

void teams_keep_own(const Teams *teams, SlotList *slots) {
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++)
        if (!teams_is_foreign(teams, slots->items[i]))
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}

void teams_keep_team(const Teams *teams, SlotList *slots, Slot slot) {
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++)
        if (teams->own == NO_TEAM || teams->by_slot[slots->items[i]] == teams->by_slot[slot])
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}

void teams_drop_foreign(const Teams *teams, Scene *scene, bool keeps_lone) {
    if (teams->own == NO_TEAM || (keeps_lone && scene->selected_count == 1))
        return;
    for (uint32_t i = scene->selected_count; i-- > 0;)
        if (teams_is_foreign(teams, scene->selected[i]))
            scene_select(scene, scene->selected[i], false);
}
