// A string interning table: unique names, numbered from 0 in the order added, and found through a
// hash table. It owns copies of the names. A zeroed Names is empty.
#pragma once

#include "core/base/array.h"
#include "text/suggest.h"
#include "text/text.h"

#include <stdint.h>

#define NO_NAME UINT32_MAX

typedef struct {
    Text pool;              // the names, each NUL-terminated
    ARRAY(uint32_t) starts; // each name's offset in `pool`; its count is the number of names
    // Open addressing with linear probing. An entry is 0 if empty; otherwise its low bits are the
    // name's index plus one, and its top bits come from the name's hash.
    uint32_t *table;
    size_t table_size; // 0 or a power of two
} Names;

// Sizes the hash table for `count` names in all. Returns false if memory runs out.
bool names_reserve(Names *names, size_t count);
// Adds a new name. Fails if it is already there (the message names it), the table is at its size
// limit, or memory runs out.
bool names_add(Names *names, const char *name, Error *error);
// Adds the name unless it is already there, and sets *index unless `index` is NULL. Fails only if
// memory runs out or the table is at its size limit.
bool names_intern(Names *names, const char *name, uint32_t *index, Error *error);
// Returns the name's index, or NO_NAME. Case matters.
uint32_t names_find(const Names *names, const char *name);
// Offers every name as a "did you mean" candidate.
void names_offer(const Names *names, Suggestion *suggestion);
void names_free(Names *names);

// The result is valid until the next name is added.
static inline const char *names_get(const Names *names, uint32_t index) {
    return names->pool.bytes + names->starts.items[index];
}
