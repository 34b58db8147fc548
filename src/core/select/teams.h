// Teams, as selection sees them. Zeroed, no entity is foreign.
#pragma once

#include "core/scene/scene.h"

enum { NO_TEAM };

typedef struct {
    const uint32_t *by_slot; // by slot
    uint32_t own;            // the player's; with NO_TEAM, all are anyone's
} Teams;

static inline bool teams_is_foreign(const Teams *teams, Slot slot) {
    return teams->own != NO_TEAM && teams->by_slot[slot] != NO_TEAM &&
           teams->by_slot[slot] != teams->own;
}

void teams_keep_own(const Teams *teams, SlotList *slots);
// Those of the same team as `slot`.
void teams_keep_team(const Teams *teams, SlotList *slots, Slot slot);
// Deselects the foreign; with `keeps_lone`, unless one is all that is selected.
void teams_drop_foreign(const Teams *teams, Scene *scene, bool keeps_lone);
