#include "anim/local_pose.h"

#include "input/event.h"

#include <string.h>

bool local_pose_init(LocalPose *local_pose, const Skeleton *skeleton) {
    *local_pose = (LocalPose){0};
    return BLOCK_RESIZE(local_pose->trs, skeleton->nodes.count) &&
           BLOCK_RESIZE(local_pose->moved, skeleton->nodes.count) &&
           BLOCK_RESIZE(local_pose->weights, skeleton->weights.count);
}

void local_pose_free(LocalPose *local_pose) {
    free(local_pose->trs);
    free(local_pose->moved);
    free(local_pose->weights);
}

static void mix_numbers(const float *a, const float *b, size_t count, double share, float *mixed) {
    for (size_t i = 0; i < count; i++)
        mixed[i] = (float)(a[i] + ((double)b[i] - a[i]) * share);
}

// The short way round, at an even speed. Quantised keys are not of unit length.
static void mix_rotations(const float a[4], const float b[4], double share, float mixed[4]) {
    const double nearly_equal = 0.99995;
    double dot = 0, square_a = 0, square_b = 0;
    for (int i = 0; i < 4; i++) {
        dot += (double)a[i] * b[i];
        square_a += (double)a[i] * a[i];
        square_b += (double)b[i] * b[i];
    }
    double length_a = greater(sqrt(square_a), 1e-30), length_b = greater(sqrt(square_b), 1e-30);
    double cosine = fabs(dot) / (length_a * length_b), of_a = 1 - share, of_b = share;
    if (cosine < nearly_equal) {
        double angle = acos(cosine), sine = sqrt(1 - cosine * cosine);
        of_a = sin(of_a * angle) / sine;
        of_b = sin(of_b * angle) / sine;
    }
    of_a /= length_a;
    of_b /= dot < 0 ? -length_b : length_b;
    for (int i = 0; i < 4; i++)
        mixed[i] = (float)(of_a * a[i] + of_b * b[i]);
}

// `key` is its tangent in, its value and its tangent out, and the next key follows.
static void follow_spline(const float *key, size_t width, double seconds, double t, float *value) {
    double rest = 1 - t, of_next = t * t * (3 - 2 * t);
    for (size_t i = 0; i < width; i++)
        value[i] =
            (float)((1 - of_next) * key[width + i] + of_next * key[4 * width + i] +
                    seconds * t * rest * (rest * key[2 * width + i] - t * key[3 * width + i]));
}

// The last key that is not after the time, or else the first.
static uint32_t find_key(const float *times, uint32_t count, float time) {
    uint32_t low = 0;
    for (uint32_t high = count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(times[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

// The time is a float, as the keys' are, so that a step on a tick is taken on that tick.
static void sample_channel(const Skeleton *skeleton, const Channel *channel, float time,
                           float *value) {
    const float *times = skeleton->keys.items + channel->first_time;
    uint32_t index = find_key(times, channel->key_count, time);
    size_t width = channel_width(skeleton, channel);
    const float *key =
        skeleton->keys.items + channel->first_value + index * channel_key_size(skeleton, channel);
    bool is_spline = channel->interpolation == KEYS_SPLINE;
    if (index + 1 == channel->key_count || time <= times[index] ||
        channel->interpolation == KEYS_STEP) {
        memcpy(value, key + (is_spline ? width : 0), width * sizeof *value);
        return;
    }
    double seconds = (double)times[index + 1] - times[index],
           share = ((double)time - times[index]) / seconds;
    if (is_spline)
        follow_spline(key, width, seconds, share, value);
    else if (channel->path == PATH_ROTATION)
        mix_rotations(key, key + width, share, value);
    else
        mix_numbers(key, key + width, width, share, value);
}

static Trs *moving_trs(LocalPose *local_pose, const Skeleton *skeleton, size_t node) {
    if (!local_pose->moved[node])
        local_pose->trs[node] = skeleton->nodes.items[node].trs;
    local_pose->moved[node] = true;
    return &local_pose->trs[node];
}

static float *value_of(LocalPose *local_pose, const Skeleton *skeleton, const Channel *channel) {
    if (channel->path == PATH_WEIGHTS)
        return local_pose->weights + skeleton->nodes.items[channel->node].first_weight;
    Trs *trs = moving_trs(local_pose, skeleton, channel->node);
    return channel->path == PATH_ROTATION ? trs->rotation
           : channel->path == PATH_SCALE  ? trs->scale
                                          : trs->translation;
}

void local_pose_sample(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                       uint32_t frame) {
    memset(local_pose->moved, 0, skeleton->nodes.count * sizeof *local_pose->moved);
    for (size_t i = 0; i < skeleton->weights.count; i++)
        local_pose->weights[i] = skeleton->weights.items[i];
    for (uint32_t i = 0; clip != NO_CLIP && i < skeleton->clips.items[clip].channel_count; i++) {
        const Channel *channel =
            &skeleton->channels.items[skeleton->clips.items[clip].first_channel + i];
        sample_channel(skeleton, channel, (float)((double)frame / TICKS_PER_SECOND),
                       value_of(local_pose, skeleton, channel));
    }
}

void local_pose_mix(LocalPose *local_pose, const LocalPose *other, const Skeleton *skeleton,
                    double share) {
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        if (!local_pose->moved[i] && !other->moved[i])
            continue;
        Trs *trs = moving_trs(local_pose, skeleton, i);
        const Trs *goal = other->moved[i] ? &other->trs[i] : &skeleton->nodes.items[i].trs;
        mix_numbers(trs->translation, goal->translation, 3, share, trs->translation);
        mix_rotations(trs->rotation, goal->rotation, share, trs->rotation);
        mix_numbers(trs->scale, goal->scale, 3, share, trs->scale);
    }
    mix_numbers(local_pose->weights, other->weights, skeleton->weights.count, share,
                local_pose->weights);
}

void local_pose_matrices(const LocalPose *local_pose, const Skeleton *skeleton, Transform *nodes) {
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        nodes[i] = local_pose->moved[i] ? trs_matrix(&local_pose->trs[i])
                                        : skeleton->nodes.items[i].matrix;
}
