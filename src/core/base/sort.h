// A stable sort in linear time, for lists as long as the scene.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t key, item;
} SortPair;

// `spare` has room for `count` pairs.
void sort_pairs(SortPair *pairs, SortPair *spare, size_t count);
// A key that sorts as the number does.
uint32_t sort_key(float value);
