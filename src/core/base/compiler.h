// The compiler extensions that the library uses, each with a plain C11 fallback.
#pragma once

#include "core/base/assertion.h"

#include <stdint.h>

// Every x86-64 processor has SSE2.
#if defined(__x86_64__) || defined(_M_X64)
#define CAN_BUILD_SSE
#endif

#ifdef __GNUC__

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define VPRINTF_LIKE(format_index) __attribute__((format(printf, format_index, 0)))
#define ALWAYS_INLINE __attribute__((always_inline)) inline
#define PREFETCH(address) __builtin_prefetch(address)
// This takes the size of the type, because linters mistake `sizeof *p` for a slip when the item is
// itself a pointer.
#define ITEM_SIZE(pointer) sizeof(__typeof__(*(pointer)))
// AVX is left out on Windows, where GCC does not align the stack as AVX needs.
#if defined(__x86_64__) && !defined(_WIN32)
#define CAN_BUILD_AVX
#endif

// lowest_bit and highest_bit return the index of a set bit. `bits` must not be 0.
static inline int lowest_bit(uint64_t bits) {
    ASSERT(bits != 0);
    return __builtin_ctzll(bits);
}

static inline int highest_bit(uint64_t bits) {
    ASSERT(bits != 0);
    return 63 - __builtin_clzll(bits);
}

#else

#define PRINTF_LIKE(format_index)
#define VPRINTF_LIKE(format_index)
#define ALWAYS_INLINE inline
#define PREFETCH(address) ((void)(address))
#define ITEM_SIZE(pointer) sizeof *(pointer)

static inline int highest_bit(uint64_t bits) {
    ASSERT(bits != 0);
    int index = 0;
    for (int step = 32; step; step /= 2)
        index += bits >> (index + step) ? step : 0;
    return index;
}

static inline int lowest_bit(uint64_t bits) {
    return highest_bit(bits & (0 - bits));
}

#endif
