// A stable sort in linear time, for lists as long as the scene: an LSD radix sort on 32-bit keys,
// with an insertion sort for short lists.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t key, item;
} SortPair;

// Sorts `pairs` by ascending key. `spare` is scratch space for `count` pairs.
void sort_pairs(SortPair *pairs, SortPair *spare, size_t count);
// Returns an integer key that sorts in the same order as the float.
uint32_t sort_key(float value);
