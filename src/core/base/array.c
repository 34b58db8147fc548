#include "core/base/array.h"

#include "core/base/assertion.h"

#include <stdint.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

enum { ARRAY_MIN_GROWTH = 8 };

void block_use_large_pages(void *items, size_t bytes) {
#ifdef MADV_HUGEPAGE
    // Advise every page that the block touches. Advice for only some would split its mapping, and
    // realloc could then not grow it in place.
    const size_t large_page = 2 << 20, page = 4096;
    size_t before = (uintptr_t)items % page;
    if (bytes >= 2 * large_page)
        madvise((char *)items - before, before + bytes, MADV_HUGEPAGE);
#else
    (void)items;
    (void)bytes;
#endif
}

bool block_resize(void *block, size_t count, size_t item_size) {
    ASSERT(item_size > 0);
    if (count > SIZE_MAX / item_size)
        return false;
    void *items = NULL;
    memcpy(&items, block, sizeof items);
    items = realloc(items, MAX(count * item_size, 1));
    if (!items)
        return false;
    block_use_large_pages(items, count * item_size);
    memcpy(block, &items, sizeof items);
    return true;
}

bool block_grow(void *block, size_t *capacity, size_t wanted, size_t item_size) {
    ASSERT(wanted > *capacity);
    size_t grown = MAX(wanted, *capacity + *capacity / 2 + ARRAY_MIN_GROWTH);
    if (!block_resize(block, grown, item_size))
        return false;
    *capacity = grown;
    return true;
}
