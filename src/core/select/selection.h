// The selection rules, as plain functions: what a click or a box does to the selection.
#pragma once

#include "core/scene/scene.h"
#include "core/select/select_settings.h"
#include "core/select/teams.h"

typedef enum { CHANGE_REPLACE, CHANGE_ADD, CHANGE_REMOVE, CHANGE_TOGGLE } SelectionChange;

typedef struct {
    SelectionChange change;
    bool whole_kind; // every entity of its kind on screen, not only the one clicked
} ClickRule;

ClickRule selection_click_rule(SelectMode mode, unsigned modifiers, bool hit, bool double_click);
SelectionChange selection_box_rule(SelectMode mode, unsigned modifiers);

void selection_apply(Scene *scene, SelectionChange change, const Slot *slots, size_t count);
void selection_keep_top_priority(const Scene *scene, SlotList *slots);
void selection_keep_kind(const Scene *scene, SlotList *slots, uint32_t kind);
// Keeps only the selected of that kind, or with `drops`, all but those.
void selection_narrow(Scene *scene, uint32_t kind, bool drops);
// Selects, alone, the selectable entity after the last selected one, or before the first.
// It passes over the foreign.
void selection_step(Scene *scene, const Teams *teams, bool backwards);
// The mean of the selected entities' centres. False if none is selected.
bool selection_center(const Scene *scene, Vec3 *center);
