// Sets of entities as facts give them: the selection, or a group.
#pragma once

#include "level/level.h"

typedef struct {
    const Level *level;
    const Slot *slots; // distinct, in any order
    size_t count;
} EntitySet;

static inline EntitySet entity_set_of_selected(const Level *level) {
    return (EntitySet){level, level->scene.selected, level->scene.selected_count};
}

// Its names in scene order, or none. With no memory for that, the text fails.
void entity_set_write(const EntitySet *entity_set, Text *line);
// Of its names, whatever their order in the scene. Scripts keep it, so it never changes.
uint64_t entity_set_digest(const EntitySet *entity_set);
// Adds to `difference` what is missing from it and what is extra, and nothing if it is those names.
void entity_set_compare(const EntitySet *entity_set, const char *const *names, size_t count,
                        Text *difference);
