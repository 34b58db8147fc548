// Sets of entities as facts give them: the selection, or a group.
#pragma once

#include "level/level.h"

typedef struct {
    const Level *level;
    const Slot *slots; // distinct, in any order
    size_t count;
} Roster;

static inline Roster roster_of_selected(const Level *level) {
    return (Roster){level, level->scene.selected, level->scene.selected_count};
}

// Its names in scene order, or none. With no memory for that, the text fails.
void roster_write(const Roster *roster, Text *line);
// Of its names, whatever their order in the scene. Scripts keep it, so it never changes.
uint64_t roster_digest(const Roster *roster);
// Adds to `difference` what is missing from it and what is extra, and nothing if it is those names.
void roster_compare(const Roster *roster, const char *const *names, size_t count, Text *difference);
