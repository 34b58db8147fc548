// Growable arrays, and the heap blocks behind them. A zeroed array is empty. If memory runs out
// while an array grows, the array is left as it was.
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

// Reallocates a block to hold `count` items. `block` is the address of a pointer to items of any
// type. Returns false, leaving the pointer as it was, if memory runs out.
bool block_resize(void *block, size_t count, size_t item_size);
// Asks Linux to back a large block with huge pages, which saves page faults and TLB misses.
// block_resize already does this for its own blocks.
void block_use_large_pages(void *items, size_t bytes);
// Grows a block geometrically to at least `wanted` items, and updates *capacity. Returns false,
// changing nothing, if memory runs out.
bool block_grow(void *block, size_t *capacity, size_t wanted, size_t item_size);

// BLOCK_RESIZE, ARRAY_RESERVE and ARRAY_PUSH are false if memory runs out. The ARRAY_ macros
// evaluate their arguments more than once, and growing may move the items.
#define BLOCK_RESIZE(pointer, count) block_resize(&(pointer), count, ITEM_SIZE(pointer))
#define ARRAY_RESERVE(array, wanted)                                                               \
    ((wanted) <= (array)->capacity ||                                                              \
     block_grow(&(array)->items, &(array)->capacity, wanted, ITEM_SIZE((array)->items)))
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array)->count + 1) &&                                                   \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))
#define ARRAY_FREE(array)                                                                          \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)
