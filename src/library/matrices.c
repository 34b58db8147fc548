#include "library/matrices.h"

#include "core/base/limit.h"

#ifdef CAN_BUILD_SSE
#include <emmintrin.h>
#endif

// An inverse worked out in floats leaves the last row this far from 0 0 0 1.
#define AFFINE_ROUNDING 1e-5f

static bool convert_matrix(const float matrix[16], Transform *transform) {
    bool is_valid =
        fabsf(matrix[3]) + fabsf(matrix[7]) + fabsf(matrix[11]) + fabsf(matrix[15] - 1) <=
        AFFINE_ROUNDING;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 3; row++) {
            transform->rows[row][column] = matrix[4 * column + row];
            is_valid &= fabsf(matrix[4 * column + row]) <= (float)LIMIT_MAGNITUDE;
        }
    }
    return is_valid;
}

#ifdef CAN_BUILD_SSE
// Returns false if any matrix is in doubt. Each number of a last row gets only a fifth of the
// rounding that their sum may have.
static bool convert_with_sse(const float *matrices, size_t count, Transform *transforms) {
    const __m128 magnitude = _mm_castsi128_ps(_mm_set1_epi32(INT32_MAX)),
                 last_row = _mm_setr_ps(0, 0, 0, 1), limit = _mm_set1_ps((float)LIMIT_MAGNITUDE),
                 rounding = _mm_set1_ps(AFFINE_ROUNDING / 5);
    __m128 valid = magnitude;
    for (size_t i = 0; i < count; i++, matrices += 16) {
        __m128 x = _mm_loadu_ps(matrices), y = _mm_loadu_ps(matrices + 4),
               z = _mm_loadu_ps(matrices + 8), w = _mm_loadu_ps(matrices + 12);
        _MM_TRANSPOSE4_PS(x, y, z, w);
        _mm_storeu_ps(transforms[i].rows[0], x);
        _mm_storeu_ps(transforms[i].rows[1], y);
        _mm_storeu_ps(transforms[i].rows[2], z);
        // The sum is at least the largest of the three, and unlike a maximum it keeps a NaN.
        __m128 sum = _mm_add_ps(_mm_add_ps(_mm_and_ps(x, magnitude), _mm_and_ps(y, magnitude)),
                                _mm_and_ps(z, magnitude));
        valid = _mm_and_ps(
            valid,
            _mm_and_ps(_mm_cmple_ps(sum, limit),
                       _mm_cmple_ps(_mm_and_ps(_mm_sub_ps(w, last_row), magnitude), rounding)));
    }
    return _mm_movemask_epi8(_mm_cmpeq_epi32(_mm_castps_si128(valid), _mm_setzero_si128())) == 0;
}
#endif

size_t transforms_from_matrices(const float *matrices, size_t count, Transform *transforms) {
#ifdef CAN_BUILD_SSE
    if (convert_with_sse(matrices, count, transforms))
        return count;
#endif
    size_t done = 0;
    while (done < count && convert_matrix(matrices + 16 * done, &transforms[done]))
        done++;
    return done;
}
