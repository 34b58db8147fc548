// The open list of an A* search: a binary min-heap of (estimated cost << 32 | node). The caller
// keeps the entries, and makes room for them.
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline void open_list_push(uint64_t *heap, size_t *count, uint32_t cost, uint32_t node) {
    uint64_t key = (uint64_t)cost << 32 | node;
    size_t at = (*count)++;
    for (; at && heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = key;
}

// Removes the cheapest entry, of which there must be one, and returns its node.
static inline uint32_t open_list_pop(uint64_t *heap, size_t *count) {
    size_t left = --*count, at = 0;
    uint64_t first = heap[0], last = heap[left];
    for (size_t child = 1; child < left; at = child, child = 2 * child + 1) {
        child += heap[child + 1] < heap[child];
        if (heap[child] >= last)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return (uint32_t)first;
}
