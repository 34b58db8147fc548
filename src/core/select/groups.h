// Control groups. A zeroed Groups has all of them empty.
#pragma once

#include "core/scene/scene.h"
#include "core/select/repeat.h"

enum { GROUP_COUNT = 10 };

typedef ARRAY(uint32_t) GenerationList;

typedef struct {
    SlotList members[GROUP_COUNT];
    GenerationList
        generations[GROUP_COUNT]; // of those, to tell one from a later entity in its slot
    Repeat last_recall;
} Groups;

typedef enum { GROUP_DONE, GROUP_RECALLED_TWICE, GROUP_NO_MEMORY } GroupResult;

// A group's key: with Ctrl it stores the selection, with Shift it adds the group to the selection,
// and alone it recalls the group.
GroupResult groups_use(Groups *groups, Scene *scene, uint32_t number, unsigned modifiers,
                       Moment moment);
void groups_free(Groups *groups);
