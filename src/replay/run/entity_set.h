// Prints, hashes and compares a set of entities: the selection or a control group. An EntitySet
// borrows its level and its slots.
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

// Appends the members' names in scene order, or "none". Sets line->failed if memory runs out.
void entity_set_write(const EntitySet *entity_set, Text *line);
// Returns a hash of the members' names that does not depend on their order. Scripts store it in
// `expect digest`, so the algorithm must never change.
uint64_t entity_set_digest(const EntitySet *entity_set);
// Appends to `difference` the `names` that the set lacks and the members that `names` lacks.
// Appends nothing if they agree. The single name "none" means the empty set.
void entity_set_compare(const EntitySet *entity_set, const char *const *names, size_t count,
                        Text *difference);
