// Control groups: selections that are stored under the number keys. In a zeroed Groups, all are
// empty.
#pragma once

#include "core/scene/scene.h"
#include "core/select/repeat.h"

enum { GROUP_COUNT = 10 };

// The program numbers its groups in the keyboard's order: 1 to 9, then 0.
static inline int group_digit(uint32_t number) {
    return (int)((number + 1) % GROUP_COUNT);
}

typedef ARRAY(uint32_t) GenerationList;

typedef struct {
    SlotList members[GROUP_COUNT];
    GenerationList generations[GROUP_COUNT]; // of the members, to detect a reused slot
    Repeat last_recall;
} Groups;

typedef enum { GROUP_DONE, GROUP_RECALLED_TWICE, GROUP_NO_MEMORY } GroupResult;

// Handles a press of a group's key. With Ctrl it stores the selection, with Shift it adds the group
// to the selection, and alone it replaces the selection with the group, unless the group is empty.
// Returns GROUP_RECALLED_TWICE for a quick second recall, and GROUP_NO_MEMORY, leaving the group as
// it was, if memory runs out.
GroupResult groups_use(Groups *groups, Scene *scene, uint32_t number, unsigned modifiers,
                       Moment moment);
// Returns false, leaving the group as it was, if memory runs out.
bool groups_add_selection(Groups *groups, const Scene *scene, uint32_t number);
// Replaces a group's members. Returns false, leaving the group as it was, if memory runs out.
bool groups_store(Groups *groups, const Scene *scene, uint32_t number, const Slot *slots,
                  size_t count);
// Returns a group, after dropping the members that have been removed, and replacing any that has
// become a part with its unit. That unit may then be listed twice.
const SlotList *groups_members(Groups *groups, const Scene *scene, uint32_t number);
void groups_free(Groups *groups);
