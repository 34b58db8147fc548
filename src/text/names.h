// Unique names, numbered in the order added and found by hashing. A zeroed Names is empty.
#pragma once

#include "core/base/array.h"
#include "text/suggest.h"
#include "text/text.h"

#include <stdint.h>

#define NO_NAME UINT32_MAX

typedef struct {
    Text pool;
    ARRAY(uint32_t) starts;
    // Open addressing. An entry is the name's number plus one, under the top bits of its hash.
    uint32_t *table;
    size_t table_size;
} Names;

// Room for this many, so that the table is not rebuilt on the way there.
bool names_reserve(Names *names, size_t count);
// Fails, with the name in the message, if it is there already.
bool names_add(Names *names, const char *name, Error *error);
// Adds the name unless it is there already. `index` may be NULL. Fails only for want of memory.
bool names_intern(Names *names, const char *name, uint32_t *index, Error *error);
uint32_t names_find(const Names *names, const char *name);
void names_offer(const Names *names, Suggestion *suggestion);
void names_free(Names *names);

// Valid until the next names_add.
static inline const char *names_get(const Names *names, uint32_t index) {
    return names->pool.bytes + names->starts.items[index];
}
