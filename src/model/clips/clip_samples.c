#include "model/clips/clip_samples.h"

#include "core/base/limit.h"
#include "model/clip_builder.h"
#include "model/sandbox.h"

#include <string.h>

#define NUMBERS_PER_SECOND 1e6 // for the sandbox's allowance

bool clip_samples_begin(ClipSamples *samples, const Skeleton *skeleton, const LocalPose *pose,
                        size_t count, Error *error) {
    *samples = (ClipSamples){.skeleton = skeleton, .row_size = 1};
    for (uint32_t node = 0; node < skeleton->nodes.count; node++) {
        for (Path path = PATH_TRANSLATION; path <= PATH_WEIGHTS; path++) {
            Channel channel = {
                .node = node, .path = path, .first_value = (uint32_t)samples->row_size};
            if (path == PATH_WEIGHTS ? !channel_width(skeleton, &channel)
                                     : !pose->is_animated[node])
                continue;
            if (!ARRAY_PUSH(&samples->channels, channel))
                return fail_memory(error);
            samples->row_size += channel_width(skeleton, &channel);
        }
    }
    double numbers = (double)count * (double)samples->row_size;
    if (numbers > LIMIT_KEY_NUMBERS)
        return FAIL_INPUT(error, "the clip is past the limit of " LIMIT_KEY_NUMBERS_TEXT);
    sandbox_allow(5 * numbers * sizeof(float), numbers / NUMBERS_PER_SECOND);
    return BLOCK_RESIZE(samples->rows, count * samples->row_size) || fail_memory(error);
}

void clip_samples_add(ClipSamples *samples, LocalPose *pose, double seconds) {
    float *row = samples->rows + samples->row_count++ * samples->row_size;
    row[0] = (float)seconds;
    for (size_t i = 0; i < samples->channels.count; i++) {
        const Channel *channel = &samples->channels.items[i];
        memcpy(row + channel->first_value,
               local_pose_values(pose, samples->skeleton, channel->node, channel->path),
               channel_width(samples->skeleton, channel) * sizeof *row);
    }
}

static bool holds_value(const ClipSamples *samples, const Channel *channel, const float *value) {
    const float *sample = samples->rows + channel->first_value;
    uint32_t width = channel_width(samples->skeleton, channel);
    for (size_t row = 0; row < samples->row_count; row++, sample += samples->row_size)
        for (uint32_t i = 0; i < width; i++)
            if (sample[i] != value[i])
                return false;
    return true;
}

// Copies `count` rows of `width` floats, from `offset` in each, to the skeleton's keys.
static bool write_column(const ClipSamples *samples, Skeleton *skeleton, size_t offset,
                         size_t width, size_t count, uint32_t *first, Error *error) {
    float *keys = clip_builder_add_keys(skeleton, count * width, first, error);
    for (size_t i = 0; keys && i < count; i++)
        memcpy(keys + i * width, samples->rows + i * samples->row_size + offset,
               width * sizeof *keys);
    return keys != NULL;
}

// A channel that never changes gets one keyframe, and weights that keep their defaults none.
static bool write_channel(const ClipSamples *samples, Skeleton *skeleton, Channel channel,
                          uint32_t first_time, Error *error) {
    if (channel.path == PATH_WEIGHTS &&
        holds_value(samples, &channel,
                    skeleton->weights.items + skeleton->nodes.items[channel.node].first_weight))
        return true;
    channel.first_time = first_time;
    channel.key_count = holds_value(samples, &channel, samples->rows + channel.first_value)
                            ? 1
                            : (uint32_t)samples->row_count;
    return write_column(samples, skeleton, channel.first_value, channel_width(skeleton, &channel),
                        channel.key_count, &channel.first_value, error) &&
           clip_builder_add_channel(skeleton, channel, error);
}

bool clip_samples_write(const ClipSamples *samples, Skeleton *skeleton, Error *error) {
    uint32_t first_time = 0;
    if (!write_column(samples, skeleton, 0, 1, samples->row_count, &first_time, error))
        return false;
    for (size_t i = 0; i < samples->channels.count; i++)
        if (!write_channel(samples, skeleton, samples->channels.items[i], first_time, error))
            return false;
    return clip_builder_extend_to(
        skeleton, samples->rows[(samples->row_count - 1) * samples->row_size], error);
}

void clip_samples_free(ClipSamples *samples) {
    ARRAY_FREE(&samples->channels);
    free(samples->rows);
}
