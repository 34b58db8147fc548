#include "anim/local_pose.h"

#include "input/event.h"

#include <string.h>

bool local_pose_init(LocalPose *local_pose, const Skeleton *skeleton) {
    *local_pose = (LocalPose){0};
    return BLOCK_RESIZE(local_pose->trs, skeleton->nodes.count) &&
           BLOCK_RESIZE(local_pose->is_animated, skeleton->nodes.count) &&
           BLOCK_RESIZE(local_pose->weights, skeleton->weights.count);
}

void local_pose_free(LocalPose *local_pose) {
    free(local_pose->trs);
    free(local_pose->is_animated);
    free(local_pose->weights);
}

static void lerp_floats(const float *a, const float *b, size_t count, double t, float *result) {
    for (size_t i = 0; i < count; i++)
        result[i] = (float)(a[i] + ((double)b[i] - a[i]) * t);
}

// Spherical linear interpolation along the shorter arc. Both quaternions are normalised on the way,
// since quantised keyframes are not of length 1. Nearly equal rotations are lerped, to avoid
// dividing by a tiny sine.
static void slerp(const float a[4], const float b[4], double t, float result[4]) {
    const double nearly_equal = 0.99995;
    double dot = 0, square_a = 0, square_b = 0;
    for (int i = 0; i < 4; i++) {
        dot += (double)a[i] * b[i];
        square_a += (double)a[i] * a[i];
        square_b += (double)b[i] * b[i];
    }
    double length_a = greater(sqrt(square_a), 1e-30), length_b = greater(sqrt(square_b), 1e-30);
    double cosine = fabs(dot) / (length_a * length_b), weight_a = 1 - t, weight_b = t;
    if (cosine < nearly_equal) {
        double angle = acos(cosine), sine = sqrt(1 - cosine * cosine);
        weight_a = sin(weight_a * angle) / sine;
        weight_b = sin(weight_b * angle) / sine;
    }
    weight_a /= length_a;
    weight_b /= dot < 0 ? -length_b : length_b;
    for (int i = 0; i < 4; i++)
        result[i] = (float)(weight_a * a[i] + weight_b * b[i]);
}

// glTF's cubic Hermite spline. `key` holds an in-tangent, a value and an out-tangent of `width`
// floats each, and the next keyframe follows, `seconds` later. `t` runs from 0 to 1.
static void sample_hermite(const float *key, size_t width, double seconds, double t, float *value) {
    const float *from = key + width, *out_tangent = key + 2 * width;
    const float *in_tangent = key + 3 * width, *to = key + 4 * width;
    double rest = 1 - t, next_weight = t * t * (3 - 2 * t);
    for (size_t i = 0; i < width; i++)
        value[i] = (float)((1 - next_weight) * from[i] + next_weight * to[i] +
                           seconds * t * rest * (rest * out_tangent[i] - t * in_tangent[i]));
}

// Binary search for the last keyframe that is not after `time`, or else the first.
static uint32_t find_keyframe(const float *times, uint32_t count, float time) {
    uint32_t low = 0;
    for (uint32_t high = count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        if (times[middle] <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

// `time` is a float, as the keyframes' times are, so that a step that falls on a tick is taken on
// that tick.
static void sample_channel(const Skeleton *skeleton, const Channel *channel, float time,
                           float *value) {
    const float *times = skeleton->keys.items + channel->first_time;
    uint32_t index = find_keyframe(times, channel->key_count, time);
    size_t width = channel_width(skeleton, channel);
    const float *key =
        skeleton->keys.items + channel->first_value + index * channel_key_size(skeleton, channel);
    bool is_spline = channel->interpolation == INTERPOLATION_CUBIC_SPLINE;
    if (index + 1 == channel->key_count || time <= times[index] ||
        channel->interpolation == INTERPOLATION_STEP) {
        memcpy(value, key + (is_spline ? width : 0), width * sizeof *value);
        return;
    }
    double seconds = (double)times[index + 1] - times[index],
           t = ((double)time - times[index]) / seconds;
    if (is_spline)
        sample_hermite(key, width, seconds, t, value);
    else if (channel->path == PATH_ROTATION)
        slerp(key, key + width, t, value);
    else
        lerp_floats(key, key + width, width, t, value);
}

Trs *local_pose_edit(LocalPose *local_pose, const Skeleton *skeleton, size_t node) {
    if (!local_pose->is_animated[node])
        local_pose->trs[node] = skeleton->nodes.items[node].trs;
    local_pose->is_animated[node] = true;
    return &local_pose->trs[node];
}

float *local_pose_values(LocalPose *local_pose, const Skeleton *skeleton, uint32_t node,
                         Path path) {
    if (path == PATH_WEIGHTS)
        return local_pose->weights + skeleton->nodes.items[node].first_weight;
    Trs *trs = local_pose_edit(local_pose, skeleton, node);
    if (path == PATH_ROTATION)
        return trs->rotation;
    return path == PATH_SCALE ? trs->scale : trs->translation;
}

void local_pose_sample(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                       uint32_t frame) {
    local_pose_sample_at(local_pose, skeleton, clip, (double)frame / TICKS_PER_SECOND);
}

void local_pose_sample_at(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                          double seconds) {
    memset(local_pose->is_animated, 0, skeleton->nodes.count * sizeof *local_pose->is_animated);
    for (size_t i = 0; i < skeleton->weights.count; i++)
        local_pose->weights[i] = skeleton->weights.items[i];
    for (uint32_t i = 0; clip != NO_CLIP && i < skeleton->clips.items[clip].channel_count; i++) {
        const Channel *channel =
            &skeleton->channels.items[skeleton->clips.items[clip].first_channel + i];
        sample_channel(skeleton, channel, (float)seconds,
                       local_pose_values(local_pose, skeleton, channel->node, channel->path));
    }
}

void local_pose_blend(LocalPose *local_pose, const LocalPose *other, const Skeleton *skeleton,
                      double t) {
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        if (!local_pose->is_animated[i] && !other->is_animated[i])
            continue;
        Trs *trs = local_pose_edit(local_pose, skeleton, i);
        const Trs *goal = other->is_animated[i] ? &other->trs[i] : &skeleton->nodes.items[i].trs;
        lerp_floats(trs->translation, goal->translation, 3, t, trs->translation);
        slerp(trs->rotation, goal->rotation, t, trs->rotation);
        lerp_floats(trs->scale, goal->scale, 3, t, trs->scale);
    }
    lerp_floats(local_pose->weights, other->weights, skeleton->weights.count, t,
                local_pose->weights);
}

void local_pose_matrices(const LocalPose *local_pose, const Skeleton *skeleton, Transform *nodes) {
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        nodes[i] = local_pose->is_animated[i] ? trs_matrix(&local_pose->trs[i])
                                              : skeleton->nodes.items[i].matrix;
}
