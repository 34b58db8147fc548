// The table uses linear probing and is at most half full, so a search visits few buckets.
#include "core/base/pointer_map.h"

#include "core/base/assertion.h"

#include <stdlib.h>

enum { MIN_MAP_CAPACITY = 16 };

// Fibonacci hashing spreads addresses that differ only by a multiple of their alignment.
static size_t home_bucket(const PointerMap *map, const void *key) {
    return (size_t)((uint64_t)(uintptr_t)key * 0x9E3779B97F4A7C15u >> 32) & (map->capacity - 1);
}

// Returns the key's bucket, or the empty one where the key would go.
static size_t find_bucket(const PointerMap *map, const void *key) {
    ASSERT(map->count < map->capacity);
    ASSERT((map->capacity & (map->capacity - 1)) == 0);
    size_t at = home_bucket(map, key);
    while (map->buckets[at].key && map->buckets[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return at;
}

bool pointer_map_reserve(PointerMap *map, size_t count) {
    if (count <= map->capacity / 2)
        return true;
    PointerMap grown = {.capacity = MIN_MAP_CAPACITY};
    while (grown.capacity / 2 < count)
        grown.capacity *= 2;
    grown.buckets = calloc(grown.capacity, sizeof *grown.buckets);
    if (!grown.buckets)
        return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->buckets[i].key)
            pointer_map_set(&grown, map->buckets[i].key, map->buckets[i].index);
    free(map->buckets);
    *map = grown;
    return true;
}

void pointer_map_set(PointerMap *map, const void *key, uint32_t index) {
    ASSERT(key != NULL);
    PointerBucket *bucket = &map->buckets[find_bucket(map, key)];
    map->count += !bucket->key;
    ASSERT(map->count <= map->capacity / 2);
    *bucket = (PointerBucket){key, index};
}

uint32_t pointer_map_get(const PointerMap *map, const void *key) {
    if (!map->count)
        return NOT_IN_MAP;
    const PointerBucket *bucket = &map->buckets[find_bucket(map, key)];
    return bucket->key ? bucket->index : NOT_IN_MAP;
}

// Backward-shift deletion: a later key moves into the hole if its search would have ended there.
void pointer_map_remove(PointerMap *map, const void *key) {
    size_t mask = map->capacity - 1, hole = find_bucket(map, key);
    ASSERT(map->buckets[hole].key == key);
    for (size_t at = (hole + 1) & mask; map->buckets[at].key; at = (at + 1) & mask) {
        size_t from_home = (at - home_bucket(map, map->buckets[at].key)) & mask;
        if (from_home >= ((at - hole) & mask)) {
            map->buckets[hole] = map->buckets[at];
            hole = at;
        }
    }
    map->buckets[hole].key = NULL;
    map->count--;
}

void pointer_map_free(PointerMap *map) {
    free(map->buckets);
    *map = (PointerMap){0};
}
