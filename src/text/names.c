#include "text/names.h"

#include <string.h>

// The bits of an entry that hold the index: enough for the entity limit. The other bits hold a hash
// tag, which saves most probes a string comparison.
#define INDEX_MASK 0x3FFFFFu

// The low half is the table position, to which the last character is only added. Numbered names are
// therefore neighbours, and adding a million of them does not miss the cache for each.
static uint64_t hash(const char *name) {
    uint64_t value = 0;
    uint32_t place = 0;
    for (; *name; name++) {
        place = (uint32_t)(value ^ value >> 32) + (unsigned char)*name;
        value = (value + (unsigned char)*name) * 0x9E3779B97F4A7C15u;
    }
    return (value & ~(uint64_t)UINT32_MAX) | place;
}

static uint32_t tag_of(uint64_t hashed) {
    return (uint32_t)(hashed >> 32) & ~INDEX_MASK;
}

// Returns the entry that holds the name, or the empty one where it belongs.
static uint32_t *probe(const Names *names, const char *name, uint64_t hashed) {
    for (size_t at = hashed;; at++) {
        uint32_t *entry = &names->table[at & (names->table_size - 1)];
        if (!*entry || ((*entry & ~INDEX_MASK) == tag_of(hashed) &&
                        strcmp(names_get(names, (*entry & INDEX_MASK) - 1), name) == 0))
            return entry;
    }
}

bool names_reserve(Names *names, size_t count) {
    size_t size = MAX(names->table_size, 64);
    while (size < 2 * count)
        size *= 2;
    if (size == names->table_size)
        return true;
    uint32_t *table = calloc(size, sizeof *table);
    if (!table)
        return false;
    block_use_large_pages(table, size * sizeof *table);
    free(names->table);
    names->table = table;
    names->table_size = size;
    for (uint32_t i = 0; i < names->starts.count; i++) {
        uint64_t hashed = hash(names_get(names, i));
        *probe(names, names_get(names, i), hashed) = tag_of(hashed) | (i + 1);
    }
    return true;
}

bool names_add(Names *names, const char *name, Error *error) {
    if (names->pool.length > UINT32_MAX / 4 || names->starts.count >= INDEX_MASK)
        return FAIL_INPUT(error, "the names are past the limit of 1 GiB in all");
    if (!names_reserve(names, names->starts.count + 1))
        return fail_memory(error);
    uint64_t hashed = hash(name);
    uint32_t *entry = probe(names, name, hashed);
    if (*entry)
        return FAIL_INPUT(error, "the name '%.200s' is used twice", name);
    uint32_t start = (uint32_t)names->pool.length;
    text_add_bytes(&names->pool, name, strlen(name) + 1);
    if (names->pool.failed || !ARRAY_PUSH(&names->starts, start))
        return fail_memory(error);
    *entry = tag_of(hashed) | (uint32_t)names->starts.count;
    return true;
}

uint32_t names_find(const Names *names, const char *name) {
    return names->table ? (*probe(names, name, hash(name)) & INDEX_MASK) - 1 : NO_NAME;
}

bool names_intern(Names *names, const char *name, uint32_t *index, Error *error) {
    uint32_t found = names_find(names, name);
    if (index)
        *index = found == NO_NAME ? (uint32_t)names->starts.count : found;
    return found != NO_NAME || names_add(names, name, error);
}

void names_offer(const Names *names, Suggestion *suggestion) {
    for (uint32_t i = 0; i < names->starts.count; i++)
        suggestion_offer(suggestion, names_get(names, i));
}

void names_free(Names *names) {
    text_free(&names->pool);
    ARRAY_FREE(&names->starts);
    free(names->table);
    *names = (Names){0};
}
