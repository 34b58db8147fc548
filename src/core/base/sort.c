#include "core/base/sort.h"

#include <string.h>

enum { MAX_INSERTION_SORT = 48, DIGITS = 4, DIGIT_BITS = 8, DIGIT_VALUES = 1 << DIGIT_BITS };

static void insertion_sort(SortPair *pairs, size_t count) {
    for (size_t i = 1; i < count; i++) {
        SortPair pair = pairs[i];
        size_t place = i;
        for (; place > 0 && pairs[place - 1].key > pair.key; place--)
            pairs[place] = pairs[place - 1];
        pairs[place] = pair;
    }
}

void sort_pairs(SortPair *pairs, SortPair *spare, size_t count) {
    if (count <= MAX_INSERTION_SORT) {
        insertion_sort(pairs, count);
        return;
    }
    // An even number of digits leaves the result in `pairs`.
    for (int shift = 0; shift < DIGITS * DIGIT_BITS; shift += DIGIT_BITS) {
        size_t starts[DIGIT_VALUES + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(pairs[i].key >> shift) % DIGIT_VALUES + 1]++;
        for (size_t digit = 1; digit < DIGIT_VALUES; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[starts[(pairs[i].key >> shift) % DIGIT_VALUES]++] = pairs[i];
        SortPair *sorted = spare;
        spare = pairs;
        pairs = sorted;
    }
}

uint32_t sort_key(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 31 ? ~bits : bits | 0x80000000u;
}
