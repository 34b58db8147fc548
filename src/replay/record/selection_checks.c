#include "replay/record/selection_checks.h"

#include "replay/run/scene_facts.h"

// Whether the gesture edited the selection, and left alone a unit that the act before it had
// changed.
static bool keeps_previous_change(const SelectionChecks *checks, const Game *game, const Act *act) {
    const SlotList *targets = &game->selector.targets, *flipped = &checks->flipped;
    Teams teams = level_teams(game->level, &game->settings);
    bool edits =
        game->settings.select.mode == SELECT_TOGGLE || act->chord.modifiers & MODIFIER_SHIFT;
    if (!edits || !(act->type == ACT_BOX || (act->type == ACT_CLICK && act->target != NO_SLOT &&
                                             !teams_is_foreign(&teams, act->target))))
        return false;
    for (size_t i = 0; i < flipped->count; i++) {
        bool is_touched = teams_is_foreign(&teams, flipped->items[i]);
        for (size_t j = 0; j < targets->count && !is_touched; j++)
            is_touched = targets->items[j] == flipped->items[i];
        if (!is_touched)
            return true;
    }
    return false;
}

// Returns false if memory runs out.
static bool note_flips(SelectionChecks *checks, const Scene *scene) {
    checks->flipped.count = 0;
    if (!ARRAY_RESERVE(&checks->selected, scene->count) ||
        !ARRAY_RESERVE(&checks->flipped, scene->count))
        return false;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (slot < checks->selected.count &&
            checks->selected.items[slot] != scene->entities[slot].selected)
            checks->flipped.items[checks->flipped.count++] = slot;
        checks->selected.items[slot] = scene->entities[slot].selected;
    }
    checks->selected.count = scene->count;
    return true;
}

void selection_checks_add(SelectionChecks *checks, Stage *stage, Act *act, Text *lines) {
    act->checks_previous = keeps_previous_change(checks, &stage->game, act);
    lines->failed |= !note_flips(checks, &stage->level.scene);
    Driver driver = STAGE_FACTS(stage);
    if (!fact_add_brief_check(driver, &(Command){.fact = FACT_SELECTED}, lines))
        fact_add_selection_checks(driver, "expect", lines);
}

void selection_checks_add_groups(SelectionChecks *checks, Stage *stage, Text *lines) {
    for (uint32_t i = 0; i < GROUP_COUNT; i++) {
        const SlotList *group = &stage->game.groups.members[i];
        uint64_t digest = slots_digest(&stage->level, group->items, group->count);
        if (digest != checks->group_digests[i])
            fact_add_brief_check(STAGE_FACTS(stage),
                                 &(Command){.fact = FACT_GROUP, .number = group_digit(i)}, lines);
        checks->group_digests[i] = digest;
    }
}

void selection_checks_free(SelectionChecks *checks) {
    ARRAY_FREE(&checks->selected);
    ARRAY_FREE(&checks->flipped);
    *checks = (SelectionChecks){0};
}
