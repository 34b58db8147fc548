#include "core/scene/skin.h"

#include "core/base/assertion.h"

void influence_add(Influence *influence, uint16_t joint, float weight) {
    int weakest = 0;
    for (int i = 1; i < JOINTS_PER_VERTEX; i++)
        weakest = influence->weights[i] < influence->weights[weakest] ? i : weakest;
    if (weight > influence->weights[weakest]) {
        influence->joints[weakest] = joint;
        influence->weights[weakest] = weight;
    }
}

bool influence_normalize(Influence *influence) {
    double sum = 0;
    for (int i = 0; i < JOINTS_PER_VERTEX; i++)
        sum += influence->weights[i];
    for (int i = 0; sum > 0 && i < JOINTS_PER_VERTEX; i++)
        influence->weights[i] = (float)(influence->weights[i] / sum);
    return sum > 0;
}

Transform skin_matrix(const Skin *skin, const Pose *pose, uint32_t vertex) {
    ASSERT(skin->joint_count > 0);
    const Influence *influence = &skin->influences[vertex];
    Transform blend = {{{0}}};
    for (int i = 0; i < JOINTS_PER_VERTEX; i++) {
        const Transform *joint = &pose->joints[influence->joints[i]];
        for (int row = 0; row < 3 && influence->weights[i] != 0; row++)
            for (int column = 0; column < 4; column++)
                blend.rows[row][column] += influence->weights[i] * joint->rows[row][column];
    }
    return blend;
}

static Vec3 morphed(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3],
                    bool is_normal) {
    Vec3 sum = vec3_from(given);
    if (!skin->delta_starts)
        return sum;
    for (uint32_t i = skin->delta_starts[vertex]; i < skin->delta_starts[vertex + 1]; i++) {
        const MorphDelta *delta = &skin->deltas[i];
        sum = vec3_along(sum, vec3_from(is_normal ? delta->normal : delta->position),
                         pose->weights[delta->target]);
    }
    return sum;
}

Vec3 skin_morphed(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3]) {
    return morphed(skin, pose, vertex, given, false);
}

void skin_position(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3],
                   float posed[3]) {
    ASSERT(skin->joint_count > 0);
    const Influence *influence = &skin->influences[vertex];
    Vec3 point = morphed(skin, pose, vertex, given, false), sum = {0, 0, 0};
    for (int i = 0; i < JOINTS_PER_VERTEX; i++)
        if (influence->weights[i] != 0)
            sum = vec3_along(sum, transform_point(&pose->joints[influence->joints[i]], point),
                             influence->weights[i]);
    vec3_store(sum, posed);
}

Vec3 skin_normal(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3]) {
    Transform blend = skin_matrix(skin, pose, vertex);
    return transform_normal(&blend, morphed(skin, pose, vertex, given, true));
}

static uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t count) {
    const uint32_t fnv_prime = 16777619u;
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * fnv_prime;
    return hash;
}

uint32_t skin_motion_key(const Skin *skin, uint32_t vertex) {
    uint32_t hash =
        skin->joint_count ? hash_bytes(1, &skin->influences[vertex], sizeof(Influence)) : 0;
    if (skin->delta_starts)
        for (uint32_t i = skin->delta_starts[vertex]; i < skin->delta_starts[vertex + 1]; i++)
            hash = hash_bytes(hash, &skin->deltas[i], offsetof(MorphDelta, normal));
    return hash;
}

void skin_swap_morphs(Skin *a, Skin *b) {
    Skin was_a = *a;
    a->delta_starts = b->delta_starts;
    a->deltas = b->deltas;
    a->target_count = b->target_count;
    b->delta_starts = was_a.delta_starts;
    b->deltas = was_a.deltas;
    b->target_count = was_a.target_count;
}

void skin_swap_joints(Skin *a, Skin *b) {
    Skin was_a = *a;
    *a = *b;
    *b = was_a;
    skin_swap_morphs(a, b);
}

void skin_free(Skin *skin) {
    free(skin->influences);
    free(skin->delta_starts);
    free(skin->deltas);
    free(skin->boxes);
    *skin = (Skin){0};
}
