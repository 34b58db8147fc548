#include "core/scene/joint_box.h"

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

Bounds joint_boxes_posed(const JointBox *boxes, uint32_t count, const Pose *pose,
                         MorphStrength strength) {
    // A relative margin for float rounding, and for weights that add up to only nearly 1.
    const float rounding = 0x1p-19f;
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
            all.low[axis] = MIN(all.low[axis], low - size * rounding);
            all.high[axis] = MAX(all.high[axis], high + size * rounding);
        }
    }
    return all;
}

Bounds skin_bounds(const Skin *skin, const Pose *pose) {
    return joint_boxes_posed(skin->boxes, skin->joint_count, pose, morph_strength(skin, pose));
}
