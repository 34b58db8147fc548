#include "base/array.h"

#include <stdint.h>
#include <string.h>

bool block_resize(void *block, size_t count, size_t item_size) {
    if (count > SIZE_MAX / item_size)
        return false;
    void *items = NULL;
    memcpy(&items, block, sizeof items);
    items = realloc(items, MAX(count * item_size, 1));
    if (!items)
        return false;
    memcpy(block, &items, sizeof items);
    return true;
}

bool block_grow(void *block, size_t *capacity, size_t wanted, size_t item_size) {
    size_t grown = MAX(wanted, *capacity + *capacity / 2 + 8);
    if (!block_resize(block, grown, item_size))
        return false;
    *capacity = grown;
    return true;
}
