// Bit sets, stored in arrays of 64-bit words that the caller owns.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Returns a number of words that is enough for `count` bits, and is never 0.
static inline size_t bits_words(size_t count) {
    return count / 64 + 1;
}

static inline bool bits_has(const uint64_t *words, size_t index) {
    return words[index / 64] >> index % 64 & 1;
}

static inline void bits_add(uint64_t *words, size_t index) {
    words[index / 64] |= (uint64_t)1 << index % 64;
}

static inline void bits_remove(uint64_t *words, size_t index) {
    words[index / 64] &= ~((uint64_t)1 << index % 64);
}
