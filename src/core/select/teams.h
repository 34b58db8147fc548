// Teams, as selection sees them. Zeroed, no entity is foreign.
#pragma once

#include "core/scene/scene.h"

enum { NO_TEAM };

typedef struct {
    const uint32_t *teams; // by slot
    uint32_t own;          // the player's; with NO_TEAM, all are anyone's
} Sides;

static inline bool sides_is_foreign(const Sides *sides, Slot slot) {
    return sides->own != NO_TEAM && sides->teams[slot] != NO_TEAM &&
           sides->teams[slot] != sides->own;
}

void sides_keep_own(const Sides *sides, SlotList *slots);
// Those of the same team as `slot`.
void sides_keep_team(const Sides *sides, SlotList *slots, Slot slot);
// Deselects the foreign; with `keeps_lone`, unless one is all that is selected.
void sides_drop_foreign(const Sides *sides, Scene *scene, bool keeps_lone);
