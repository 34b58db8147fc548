// Vectors of four floats or four 32-bit integers: SSE2 on x86-64, and plain C elsewhere. Each
// operation is exact or correctly rounded, so both forms give the same bits. A comparison gives all
// ones in the lanes where it holds, and floats_max gives its second argument if either is a NaN.
#pragma once

#include "core/base/array.h"

#include <math.h>
#include <string.h>

enum { LANES = 4 };

#if defined(CAN_BUILD_SSE) && !defined(PICKET_PORTABLE_LANES)
#include <emmintrin.h>

typedef __m128 Floats;
typedef __m128i Ints;

#define floats_load(pointer) _mm_loadu_ps(pointer)
#define floats_store(pointer, a) _mm_storeu_ps(pointer, a)
#define floats_of(value) _mm_set1_ps(value)
#define floats_add _mm_add_ps
#define floats_sub _mm_sub_ps
#define floats_mul _mm_mul_ps
#define floats_div _mm_div_ps
#define floats_max _mm_max_ps
#define floats_greater(a, b) _mm_castps_si128(_mm_cmpgt_ps(a, b))
#define floats_bits _mm_castps_si128
#define floats_from_bits _mm_castsi128_ps
#define floats_from_ints _mm_cvtepi32_ps
#define floats_round _mm_cvtps_epi32

#define ints_load(pointer) _mm_loadu_si128((const __m128i *)(const void *)(pointer))
#define ints_store(pointer, a) _mm_storeu_si128((__m128i *)(void *)(pointer), a)
#define ints_of(value) _mm_set1_epi32(value)
#define ints_add _mm_add_epi32
#define ints_sub _mm_sub_epi32
#define ints_and _mm_and_si128
#define ints_or _mm_or_si128
#define ints_xor _mm_xor_si128
#define ints_and_not(a, b) _mm_andnot_si128(b, a)
#define ints_shift_left _mm_slli_epi32
#define ints_shift_right _mm_srai_epi32
#define ints_greater _mm_cmpgt_epi32
#define ints_equal _mm_cmpeq_epi32
#define ints_signs(a) ((unsigned)_mm_movemask_ps(_mm_castsi128_ps(a)))
// These three treat each lane as a pair of signed 16-bit numbers.
#define pairs_min _mm_min_epi16
#define pairs_max _mm_max_epi16
#define pairs_dot _mm_madd_epi16
// And these as four unsigned bytes.
#define bytes_load ints_load
#define bytes_store ints_store
#define bytes_max _mm_max_epu8

static ALWAYS_INLINE void floats_transpose(Floats rows[LANES]) {
    _MM_TRANSPOSE4_PS(rows[0], rows[1], rows[2], rows[3]);
}

#else

typedef struct {
    float lanes[LANES];
} Floats;

typedef struct {
    int32_t lanes[LANES];
} Ints;

// Defines a function whose result has `expression` in each lane `i`.
#define LANEWISE(Result, declaration, expression)                                                  \
    static inline Result declaration {                                                             \
        Result result;                                                                             \
        for (int i = 0; i < LANES; i++)                                                            \
            result.lanes[i] = (expression);                                                        \
        return result;                                                                             \
    }
#define LOW_HALF(a) ((int16_t)(a).lanes[i])
#define HIGH_HALF(a) ((int16_t)((a).lanes[i] >> 16))
#define PAIR(low, high) (int32_t)((uint16_t)(low) | (uint32_t)(uint16_t)(high) << 16)
#define WRAPPED(a) ((uint32_t)(a).lanes[i])

LANEWISE(Floats, floats_load(const float *values), values[i])
LANEWISE(Floats, floats_of(float value), value)
LANEWISE(Floats, floats_add(Floats a, Floats b), a.lanes[i] + b.lanes[i])
LANEWISE(Floats, floats_sub(Floats a, Floats b), a.lanes[i] - b.lanes[i])
LANEWISE(Floats, floats_mul(Floats a, Floats b), a.lanes[i] * b.lanes[i])
LANEWISE(Floats, floats_div(Floats a, Floats b), a.lanes[i] / b.lanes[i])
LANEWISE(Floats, floats_max(Floats a, Floats b), a.lanes[i] > b.lanes[i] ? a.lanes[i] : b.lanes[i])
LANEWISE(Ints, floats_greater(Floats a, Floats b), -(a.lanes[i] > b.lanes[i]))
LANEWISE(Floats, floats_from_ints(Ints a), (float)a.lanes[i])
LANEWISE(Ints, floats_round(Floats a),
         fabsf(a.lanes[i]) < 0x1p31f ? (int32_t)lrintf(a.lanes[i]) : INT32_MIN)

LANEWISE(Ints, ints_load(const int32_t *values), values[i])
LANEWISE(Ints, ints_of(int32_t value), value)
LANEWISE(Ints, ints_add(Ints a, Ints b), (int32_t)(WRAPPED(a) + WRAPPED(b)))
LANEWISE(Ints, ints_sub(Ints a, Ints b), (int32_t)(WRAPPED(a) - WRAPPED(b)))
LANEWISE(Ints, ints_and(Ints a, Ints b), a.lanes[i] & b.lanes[i])
LANEWISE(Ints, ints_or(Ints a, Ints b), a.lanes[i] | b.lanes[i])
LANEWISE(Ints, ints_xor(Ints a, Ints b), a.lanes[i] ^ b.lanes[i])
LANEWISE(Ints, ints_and_not(Ints a, Ints b), a.lanes[i] & ~b.lanes[i])
LANEWISE(Ints, ints_shift_left(Ints a, int count), (int32_t)(WRAPPED(a) << count))
LANEWISE(Ints, ints_shift_right(Ints a, int count), a.lanes[i] >> count)
LANEWISE(Ints, ints_greater(Ints a, Ints b), -(a.lanes[i] > b.lanes[i]))
LANEWISE(Ints, ints_equal(Ints a, Ints b), -(a.lanes[i] == b.lanes[i]))
LANEWISE(Ints, pairs_min(Ints a, Ints b),
         PAIR(MIN(LOW_HALF(a), LOW_HALF(b)), MIN(HIGH_HALF(a), HIGH_HALF(b))))
LANEWISE(Ints, pairs_max(Ints a, Ints b),
         PAIR(MAX(LOW_HALF(a), LOW_HALF(b)), MAX(HIGH_HALF(a), HIGH_HALF(b))))
LANEWISE(Ints, pairs_dot(Ints a, Ints b),
         (int32_t)((uint32_t)(LOW_HALF(a) * LOW_HALF(b)) + (uint32_t)(HIGH_HALF(a) * HIGH_HALF(b))))

static inline void floats_store(float *values, Floats a) {
    memcpy(values, &a, sizeof a);
}

static inline void ints_store(int32_t *values, Ints a) {
    memcpy(values, &a, sizeof a);
}

static inline Ints bytes_load(const void *bytes) {
    Ints a;
    memcpy(&a, bytes, sizeof a);
    return a;
}

static inline void bytes_store(void *bytes, Ints a) {
    memcpy(bytes, &a, sizeof a);
}

static inline Ints bytes_max(Ints a, Ints b) {
    unsigned char *own = (unsigned char *)&a, *other = (unsigned char *)&b;
    for (size_t i = 0; i < sizeof a; i++)
        own[i] = MAX(own[i], other[i]);
    return a;
}

static inline Ints floats_bits(Floats a) {
    Ints bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}

static inline Floats floats_from_bits(Ints bits) {
    Floats a;
    memcpy(&a, &bits, sizeof a);
    return a;
}

static inline unsigned ints_signs(Ints a) {
    unsigned signs = 0;
    for (int i = 0; i < LANES; i++)
        signs |= (unsigned)(a.lanes[i] < 0) << i;
    return signs;
}

static inline void floats_transpose(Floats rows[LANES]) {
    Floats columns[LANES];
    for (int i = 0; i < LANES * LANES; i++)
        memcpy(&columns[i / LANES].lanes[i % LANES], &rows[i % LANES].lanes[i / LANES],
               sizeof(float));
    memcpy(rows, columns, sizeof columns);
}

#endif

// Returns `a` in the lanes where `mask` is all ones, and `b` where it is zero.
static ALWAYS_INLINE Ints ints_select(Ints mask, Ints a, Ints b) {
    return ints_or(ints_and(a, mask), ints_and_not(b, mask));
}

static ALWAYS_INLINE Floats floats_select(Ints mask, Floats a, Floats b) {
    return floats_from_bits(ints_select(mask, floats_bits(a), floats_bits(b)));
}

// Returns the pairs of the low 16 bits of `low` and of `high`.
static ALWAYS_INLINE Ints pairs_of(Ints low, Ints high) {
    return ints_or(ints_and(low, ints_of(0xFFFF)), ints_shift_left(high, 16));
}

static inline int round_up_to_lanes(int count) {
    return (count + LANES - 1) / LANES * LANES;
}
