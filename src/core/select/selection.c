#include "core/select/selection.h"

static bool empty_click_clears(const SelectSettings *settings, unsigned modifiers) {
    // With Shift, or a Ctrl that edits the selection, a miss must not lose what has been gathered.
    bool ctrl_edits = settings->ctrl_click != CTRL_CLICK_TAKES_KIND &&
                      settings->ctrl_click != CTRL_CLICK_IS_PLAIN;
    if (modifiers & MODIFIER_SHIFT || (modifiers & MODIFIER_CTRL && ctrl_edits))
        return false;
    if (settings->empty_click == EMPTY_CLICK_BY_MODE)
        return settings->mode == SELECT_REPLACE;
    return settings->empty_click == EMPTY_CLICK_CLEARS;
}

ClickRule selection_click_rule(const SelectSettings *settings, unsigned modifiers, bool hit,
                               bool double_click) {
    if (!hit)
        return (ClickRule){empty_click_clears(settings, modifiers) ? CHANGE_REPLACE : CHANGE_TOGGLE,
                           false};
    bool replaces = settings->mode == SELECT_REPLACE && !(modifiers & MODIFIER_SHIFT);
    ClickRule whole_kind = {replaces ? CHANGE_REPLACE : CHANGE_ADD, true};
    switch (modifiers & MODIFIER_CTRL ? settings->ctrl_click : CTRL_CLICK_IS_PLAIN) {
    case CTRL_CLICK_TAKES_KIND: return whole_kind;
    case CTRL_CLICK_TOGGLES: return (ClickRule){CHANGE_TOGGLE, false};
    case CTRL_CLICK_ADDS: return (ClickRule){CHANGE_ADD, false};
    case CTRL_CLICK_REMOVES: return (ClickRule){CHANGE_REMOVE, false};
    case CTRL_CLICK_IS_PLAIN: break;
    }
    if (double_click && settings->mode == SELECT_REPLACE)
        return whole_kind;
    return (ClickRule){replaces ? CHANGE_REPLACE : CHANGE_TOGGLE, false};
}

SelectionChange selection_box_rule(SelectMode mode, unsigned modifiers) {
    if (modifiers & MODIFIER_CTRL)
        return CHANGE_REMOVE;
    return mode == SELECT_REPLACE && !(modifiers & MODIFIER_SHIFT) ? CHANGE_REPLACE : CHANGE_ADD;
}

static bool adds_nothing(const Scene *scene, const Slot *slots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const Entity *entity = &scene->entities[slots[i]];
        if (!entity->selected && entity->selectable && !entity->is_part)
            return false;
    }
    return true;
}

void selection_apply(Scene *scene, SelectionChange change, const Slot *slots, size_t count) {
    bool may_be_same = change == CHANGE_REPLACE && adds_nothing(scene, slots, count);
    uint32_t old_count = scene->selected_count;
    uint64_t old_version = scene->membership_version;
    if (change == CHANGE_REPLACE)
        scene_select_none(scene);
    for (size_t i = 0; i < count; i++) {
        bool selects = change != CHANGE_REMOVE;
        if (change == CHANGE_TOGGLE)
            selects = !scene->entities[slots[i]].selected;
        scene_select(scene, slots[i], selects);
    }
    if (may_be_same && scene->selected_count == old_count)
        scene->membership_version = old_version;
}

void selection_keep_top_priority(const Scene *scene, SlotList *slots) {
    int32_t top = INT32_MIN;
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++) {
        int32_t priority = scene->entities[slots->items[i]].priority;
        if (priority > top) {
            top = priority;
            kept = 0;
        }
        if (priority == top)
            slots->items[kept++] = slots->items[i];
    }
    slots->count = kept;
}

void selection_keep_kind(const Scene *scene, SlotList *slots, uint32_t kind) {
    size_t kept = 0;
    for (size_t i = 0; i < slots->count; i++)
        if (scene->entities[slots->items[i]].kind == kind)
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}

void selection_narrow(Scene *scene, uint32_t kind, bool drops) {
    for (uint32_t i = scene->selected_count; i-- > 0;)
        if ((scene->entities[scene->selected[i]].kind == kind) == drops)
            scene_select(scene, scene->selected[i], false);
}

void selection_step(Scene *scene, const Teams *teams, bool backwards) {
    Slot slot = backwards ? 0 : scene->count - 1;
    for (uint32_t i = 0; i < scene->selected_count; i++)
        if (i == 0 || (scene->selected[i] < slot) == backwards)
            slot = scene->selected[i];
    for (uint32_t tried = 0; tried < scene->count; tried++) {
        slot = (slot + (backwards ? scene->count - 1 : 1)) % scene->count;
        if (scene->entities[slot].selectable && !teams_is_foreign(teams, slot)) {
            selection_apply(scene, CHANGE_REPLACE, &slot, 1);
            return;
        }
    }
}

// Summed in slot order, so that the rounding does not depend on the order of selecting.
bool selection_center(const Scene *scene, Vec3 *center) {
    if (!scene->selected_count)
        return false;
    Vec3 sum = {0, 0, 0};
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (scene->entities[slot].selected) {
            Bounds bounds = scene_bounds_of(scene, slot);
            sum = vec3_add(sum, bounds_center(&bounds));
        }
    }
    *center = vec3_scale(sum, 1.0 / scene->selected_count);
    return true;
}
