// Control groups: selections that are stored under the number keys. In a zeroed Groups, all are
// empty.
#pragma once

#include "core/scene/scene.h"
#include "core/select/repeat.h"

enum { GROUP_COUNT = 10 };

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
void groups_free(Groups *groups);
