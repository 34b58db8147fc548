// The selection rules, as plain functions: what a click or a box does to the selection.
#pragma once

#include "core/scene/scene.h"
#include "core/select/select_settings.h"
#include "core/select/teams.h"

typedef enum { CHANGE_REPLACE, CHANGE_ADD, CHANGE_REMOVE, CHANGE_TOGGLE } SelectionChange;

typedef struct {
    SelectionChange change;
    bool whole_kind; // apply it to every unit of the clicked one's kind on the screen
} ClickRule;

// Returns what a click does. `hit` is whether it was on a selectable entity.
ClickRule selection_click_rule(const SelectSettings *settings, unsigned modifiers, bool hit,
                               bool double_click);
SelectionChange selection_box_rule(SelectMode mode, unsigned modifiers);

// Applies a change to the listed entities. Parts and unselectable entities are skipped.
void selection_apply(Scene *scene, SelectionChange change, const Slot *slots, size_t count);
// Filters a list down to the entities that share its highest priority.
void selection_keep_top_priority(const Scene *scene, SlotList *slots);
// Filters a list down to the entities of one kind.
void selection_keep_kind(const Scene *scene, SlotList *slots, uint32_t kind);
// Deselects every entity that is not of `kind`; or, with `drops`, every entity that is.
void selection_narrow(Scene *scene, uint32_t kind, bool drops);
// Replaces the selection with the next selectable entity after the last selected slot, or with
// `backwards`, before the first. It wraps round, and skips foreign entities (see teams.h).
void selection_step(Scene *scene, const Teams *teams, bool backwards);
// Sets *center to the mean of the selected entities' centres. Returns false if nothing is selected.
bool selection_center(const Scene *scene, Vec3 *center);
