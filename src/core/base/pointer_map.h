// A hash table from pointers to array indices. A zeroed map is empty.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NOT_IN_MAP UINT32_MAX

typedef struct {
    const void *key; // NULL marks an empty bucket.
    uint32_t index;
} PointerBucket;

typedef struct {
    PointerBucket *buckets;
    size_t count, capacity; // The capacity is 0 or a power of two.
} PointerMap;

// Makes room for `count` keys. Returns false, leaving the map as it was, if memory runs out.
bool pointer_map_reserve(PointerMap *map, size_t count);
// Adds a key or changes its index. The key is not NULL, and a new one needs reserved room.
void pointer_map_set(PointerMap *map, const void *key, uint32_t index);
// Returns NOT_IN_MAP for a key that is not in the map.
uint32_t pointer_map_get(const PointerMap *map, const void *key);
// Removes a key, which must be in the map.
void pointer_map_remove(PointerMap *map, const void *key);
void pointer_map_free(PointerMap *map);
