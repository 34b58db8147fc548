// The names that a host has given its entities: a hash table with chaining through the slots, so
// that naming, finding and removing take constant time. A zeroed EntityNames has none.
#pragma once

#include "core/scene/scene.h"

typedef struct {
    char *text; // owned; NULL if the entity has no name
    Slot next;  // the next named slot in the same bucket, or NO_SLOT
} EntityName;

typedef struct {
    ARRAY(EntityName) by_slot; // only as long as the last named slot needs
    SlotList buckets;          // each chain's first slot; the count is 0 or a power of two
} EntityNames;

// Copies `text` as the slot's name, in place of any that it had. No other slot may have that name.
// Returns false, changing no name, if memory runs out.
bool entity_names_set(EntityNames *names, Slot slot, const char *text);
void entity_names_remove(EntityNames *names, Slot slot);
// Returns the slot with that name, or NO_SLOT.
Slot entity_names_find(const EntityNames *names, const char *text);
// Returns the slot's name, or NULL.
const char *entity_names_get(const EntityNames *names, Slot slot);
void entity_names_free(EntityNames *names);
