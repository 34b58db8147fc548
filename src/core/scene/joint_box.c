#include "core/scene/joint_box.h"

#ifdef CAN_BUILD_SSE
#include <emmintrin.h>
#endif

JointBox joint_box_of_vertex(const Skin *skin, uint32_t vertex, const float position[3]) {
    JointBox box = JOINT_BOX_EMPTY(0);
    bounds_add_point(&box.bounds, position);
    if (!skin->delta_starts)
        return box;
    for (uint32_t i = skin->delta_starts[vertex]; i < skin->delta_starts[vertex + 1]; i++) {
        Vec3 shift = vec3_abs(vec3_from(skin->deltas[i].position));
        float longest = (float)greater(shift.x, greater(shift.y, shift.z));
        box.morph_max = MAX(box.morph_max, longest);
        box.morph_sum += longest;
    }
    return box;
}

void joint_box_add(JointBox *box, const JointBox *other) {
    bounds_add(&box->bounds, &other->bounds);
    box->morph_max = MAX(box->morph_max, other->morph_max);
    box->morph_sum = MAX(box->morph_sum, other->morph_sum);
}

Bounds joint_box_morphed(const JointBox *box, MorphStrength strength) {
    const float rounding = 1.001f;
    return bounds_grown(&box->bounds, rounding * MIN(strength.most * box->morph_sum,
                                                     strength.sum * box->morph_max));
}

MorphStrength morph_strength(const Skin *skin, const Pose *pose) {
    MorphStrength strength = {0, 0};
    for (uint32_t i = 0; i < skin->target_count; i++) {
        strength.most = MAX(strength.most, fabsf(pose->weights[i]));
        strength.sum += fabsf(pose->weights[i]);
    }
    return strength;
}

// A relative margin for float rounding, and for weights that add up to only nearly 1.
#define POSED_ROUNDING 0x1p-19f

#ifdef CAN_BUILD_SSE
// The same arithmetic as the portable form below, for the three axes at once.
Bounds joint_boxes_posed(const JointBox *boxes, uint32_t count, const Pose *pose,
                         MorphStrength strength) {
    const __m128 magnitude = _mm_castsi128_ps(_mm_set1_epi32(INT32_MAX));
    __m128 all_low = _mm_set1_ps(BOUNDS_EMPTY.low[0]), all_high = _mm_set1_ps(BOUNDS_EMPTY.high[0]);
    for (const JointBox *box = boxes; box < boxes + count; box++) {
        if (bounds_is_empty(&box->bounds))
            continue;
        Bounds morphed;
        const Bounds *local = box->morph_sum > 0
                                  ? (morphed = joint_box_morphed(box, strength), &morphed)
                                  : &box->bounds;
        const Transform *joint = &pose->joints[box->joint];
        __m128 columns[4] = {_mm_loadu_ps(joint->rows[0]), _mm_loadu_ps(joint->rows[1]),
                             _mm_loadu_ps(joint->rows[2]), _mm_setzero_ps()};
        _MM_TRANSPOSE4_PS(columns[0], columns[1], columns[2], columns[3]);
        __m128 low = columns[3], high = low, size = _mm_and_ps(low, magnitude);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            __m128 a = _mm_mul_ps(columns[i], _mm_set1_ps(local->low[i])),
                   b = _mm_mul_ps(columns[i], _mm_set1_ps(local->high[i]));
            low = _mm_add_ps(low, _mm_min_ps(a, b));
            high = _mm_add_ps(high, _mm_max_ps(a, b));
            size = _mm_add_ps(size, _mm_add_ps(_mm_and_ps(a, magnitude), _mm_and_ps(b, magnitude)));
        }
        __m128 margin = _mm_mul_ps(size, _mm_set1_ps(POSED_ROUNDING));
        all_low = _mm_min_ps(all_low, _mm_sub_ps(low, margin));
        all_high = _mm_max_ps(all_high, _mm_add_ps(high, margin));
    }
    float low[4], high[4];
    _mm_storeu_ps(low, all_low);
    _mm_storeu_ps(high, all_high);
    return (Bounds){{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
}
#else
Bounds joint_boxes_posed(const JointBox *boxes, uint32_t count, const Pose *pose,
                         MorphStrength strength) {
    Bounds all = BOUNDS_EMPTY;
    for (const JointBox *box = boxes; box < boxes + count; box++) {
        if (bounds_is_empty(&box->bounds))
            continue;
        Bounds local = box->morph_sum > 0 ? joint_box_morphed(box, strength) : box->bounds;
        for (int axis = 0; axis < 3; axis++) {
            const float *row = pose->joints[box->joint].rows[axis];
            float low = row[3], high = row[3], size = fabsf(row[3]);
            for (int i = 0; i < 3; i++) {
                float a = row[i] * local.low[i], b = row[i] * local.high[i];
                low += MIN(a, b);
                high += MAX(a, b);
                size += fabsf(a) + fabsf(b);
            }
            all.low[axis] = MIN(all.low[axis], low - size * POSED_ROUNDING);
            all.high[axis] = MAX(all.high[axis], high + size * POSED_ROUNDING);
        }
    }
    return all;
}
#endif

Bounds skin_bounds(const Skin *skin, const Pose *pose) {
    return joint_boxes_posed(skin->boxes, skin->joint_count, pose, morph_strength(skin, pose));
}
