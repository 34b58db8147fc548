// Teams, as selection sees them. An entity is foreign if it belongs to a team other than the
// player's. With a zeroed Teams, no entity is foreign.
#pragma once

#include "core/scene/scene.h"

enum { NO_TEAM };

typedef struct {
    const uint32_t *by_slot; // each entity's team, or NO_TEAM; borrowed
    uint32_t own;            // the player's team; with NO_TEAM, teams are ignored
} Teams;

static inline bool teams_is_foreign(const Teams *teams, Slot slot) {
    return teams->own != NO_TEAM && teams->by_slot[slot] != NO_TEAM &&
           teams->by_slot[slot] != teams->own;
}

// Whether the entity is one of the player's own that can move. With no player, none is.
static inline bool teams_is_in_army(const Teams *teams, const Scene *scene, Slot slot) {
    const Entity *entity = &scene->entities[slot];
    return teams->own != NO_TEAM && teams->by_slot[slot] == teams->own && entity->selectable &&
           entity->speed > 0;
}

// Removes the foreign entities from a list.
void teams_keep_own(const Teams *teams, SlotList *slots);
// Filters a list down to the entities on the same team as `slot`.
void teams_keep_team(const Teams *teams, SlotList *slots, Slot slot);
// Deselects the foreign entities. With `keeps_lone`, one stays selected if it is the whole
// selection.
void teams_drop_foreign(const Teams *teams, Scene *scene, bool keeps_lone);
