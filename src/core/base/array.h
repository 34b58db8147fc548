// Growable arrays. A zeroed array is empty; when growing fails, the array is left as it was.
#pragma once

#include "core/base/compiler.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(fixed) (sizeof(fixed) / sizeof((fixed)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define ARRAY(Item)                                                                                \
    struct {                                                                                       \
        Item *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// `block` is the address of a pointer to items of any type.
bool block_resize(void *block, size_t count, size_t item_size);
// A large block then takes fewer faults to fill and fewer misses to read. block_resize asks itself.
void block_use_large_pages(void *items, size_t bytes);
bool block_grow(void *block, size_t *capacity, size_t wanted, size_t item_size);

#define BLOCK_RESIZE(pointer, count) block_resize(&(pointer), count, ITEM_SIZE(pointer))
#define ARRAY_RESERVE(array, wanted)                                                               \
    ((wanted) <= (array)->capacity ||                                                              \
     block_grow(&(array)->items, &(array)->capacity, wanted, ITEM_SIZE((array)->items)))
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array)->count + 1) &&                                                   \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))
#define ARRAY_FREE(array)                                                                          \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)
