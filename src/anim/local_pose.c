#include "anim/local_pose.h"

#include "input/event.h"

#include <string.h>

bool posture_init(Posture *posture, const Skeleton *skeleton) {
    *posture = (Posture){0};
    return BLOCK_RESIZE(posture->stances, skeleton->nodes.count) &&
           BLOCK_RESIZE(posture->moved, skeleton->nodes.count) &&
           BLOCK_RESIZE(posture->weights, skeleton->weights.count);
}

void posture_free(Posture *posture) {
    free(posture->stances);
    free(posture->moved);
    free(posture->weights);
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

static Stance *moving_stance(Posture *posture, const Skeleton *skeleton, size_t node) {
    if (!posture->moved[node])
        posture->stances[node] = skeleton->nodes.items[node].stance;
    posture->moved[node] = true;
    return &posture->stances[node];
}

static float *value_of(Posture *posture, const Skeleton *skeleton, const Channel *channel) {
    if (channel->path == PATH_WEIGHTS)
        return posture->weights + skeleton->nodes.items[channel->node].first_weight;
    Stance *stance = moving_stance(posture, skeleton, channel->node);
    return channel->path == PATH_ROTATION ? stance->rotation
           : channel->path == PATH_SCALE  ? stance->scale
                                          : stance->translation;
}

void posture_sample(Posture *posture, const Skeleton *skeleton, uint32_t clip, uint32_t frame) {
    memset(posture->moved, 0, skeleton->nodes.count * sizeof *posture->moved);
    for (size_t i = 0; i < skeleton->weights.count; i++)
        posture->weights[i] = skeleton->weights.items[i];
    for (uint32_t i = 0; clip != NO_CLIP && i < skeleton->clips.items[clip].channel_count; i++) {
        const Channel *channel =
            &skeleton->channels.items[skeleton->clips.items[clip].first_channel + i];
        sample_channel(skeleton, channel, (float)((double)frame / TICKS_PER_SECOND),
                       value_of(posture, skeleton, channel));
    }
}

void posture_mix(Posture *posture, const Posture *other, const Skeleton *skeleton, double share) {
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        if (!posture->moved[i] && !other->moved[i])
            continue;
        Stance *stance = moving_stance(posture, skeleton, i);
        const Stance *goal =
            other->moved[i] ? &other->stances[i] : &skeleton->nodes.items[i].stance;
        mix_numbers(stance->translation, goal->translation, 3, share, stance->translation);
        mix_rotations(stance->rotation, goal->rotation, share, stance->rotation);
        mix_numbers(stance->scale, goal->scale, 3, share, stance->scale);
    }
    mix_numbers(posture->weights, other->weights, skeleton->weights.count, share, posture->weights);
}

void posture_matrices(const Posture *posture, const Skeleton *skeleton, Transform *nodes) {
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        nodes[i] = posture->moved[i] ? stance_matrix(&posture->stances[i])
                                     : skeleton->nodes.items[i].matrix;
}
