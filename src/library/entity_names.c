#include "library/entity_names.h"

#include <string.h>

enum { MIN_NAME_BUCKETS = 16 };

// FNV-1a.
static Slot *name_bucket(const EntityNames *names, const char *text) {
    uint32_t hash = 0x811C9DC5u;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x01000193u;
    return &names->buckets.items[hash & (names->buckets.count - 1)];
}

static void link_name(EntityNames *names, Slot slot) {
    Slot *bucket = name_bucket(names, names->by_slot.items[slot].text);
    names->by_slot.items[slot].next = *bucket;
    *bucket = slot;
}

// Keeps at least one bucket for each slot.
static bool reserve_names(EntityNames *names, size_t slots) {
    size_t buckets = MAX(names->buckets.count, MIN_NAME_BUCKETS);
    while (buckets < slots)
        buckets *= 2;
    if (!ARRAY_RESERVE(&names->by_slot, slots) || !ARRAY_RESERVE(&names->buckets, buckets))
        return false;
    while (names->by_slot.count < slots)
        names->by_slot.items[names->by_slot.count++] = (EntityName){0};
    if (buckets == names->buckets.count)
        return true;
    for (names->buckets.count = 0; names->buckets.count < buckets;)
        names->buckets.items[names->buckets.count++] = NO_SLOT;
    for (Slot slot = 0; slot < names->by_slot.count; slot++)
        if (names->by_slot.items[slot].text)
            link_name(names, slot);
    return true;
}

bool entity_names_set(EntityNames *names, Slot slot, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = reserve_names(names, (size_t)slot + 1) ? malloc(size) : NULL;
    if (!copy)
        return false;
    memcpy(copy, text, size);
    entity_names_remove(names, slot);
    names->by_slot.items[slot].text = copy;
    link_name(names, slot);
    return true;
}

void entity_names_remove(EntityNames *names, Slot slot) {
    if (!entity_names_get(names, slot))
        return;
    EntityName *name = &names->by_slot.items[slot];
    Slot *link = name_bucket(names, name->text);
    while (*link != slot)
        link = &names->by_slot.items[*link].next;
    *link = name->next;
    free(name->text);
    name->text = NULL;
}

Slot entity_names_find(const EntityNames *names, const char *text) {
    Slot slot = names->buckets.count ? *name_bucket(names, text) : NO_SLOT;
    while (slot != NO_SLOT && strcmp(names->by_slot.items[slot].text, text) != 0)
        slot = names->by_slot.items[slot].next;
    return slot;
}

const char *entity_names_get(const EntityNames *names, Slot slot) {
    return slot < names->by_slot.count ? names->by_slot.items[slot].text : NULL;
}

void entity_names_free(EntityNames *names) {
    for (size_t i = 0; i < names->by_slot.count; i++)
        free(names->by_slot.items[i].text);
    ARRAY_FREE(&names->by_slot);
    ARRAY_FREE(&names->buckets);
}
