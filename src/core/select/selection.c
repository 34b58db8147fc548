#include "core/select/selection.h"

ClickRule selection_click_rule(SelectMode mode, unsigned modifiers, bool hit, bool double_click) {
    bool replaces = mode == SELECT_REPLACE && !(modifiers & MODIFIER_SHIFT);
    bool asks_for_kind = modifiers & MODIFIER_CTRL || (double_click && mode == SELECT_REPLACE);
    if (hit && asks_for_kind)
        return (ClickRule){replaces ? CHANGE_REPLACE : CHANGE_ADD, true};
    return (ClickRule){replaces ? CHANGE_REPLACE : CHANGE_TOGGLE, false};
}

SelectionChange selection_box_rule(SelectMode mode, unsigned modifiers) {
    if (modifiers & MODIFIER_CTRL)
        return CHANGE_REMOVE;
    return mode == SELECT_REPLACE && !(modifiers & MODIFIER_SHIFT) ? CHANGE_REPLACE : CHANGE_ADD;
}

void selection_apply(Scene *scene, SelectionChange change, const Slot *slots, size_t count) {
    if (change == CHANGE_REPLACE)
        scene_select_none(scene);
    for (size_t i = 0; i < count; i++) {
        bool selects = change != CHANGE_REMOVE;
        if (change == CHANGE_TOGGLE)
            selects = !scene->entities[slots[i]].selected;
        scene_select(scene, slots[i], selects);
    }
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
