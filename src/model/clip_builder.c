#include "model/clip_builder.h"

#include "core/base/limit.h"
#include "input/event.h"
#include "model/sandbox.h"

#include <stdio.h>

// The world's largest coordinate, as a file in centimetres would give it.
#define LARGEST_VALUE (100 * LIMIT_MAGNITUDE)

static Clip *last_clip(const Skeleton *skeleton) {
    return &skeleton->clips.items[skeleton->clips.count - 1];
}

bool clip_builder_begin(Skeleton *skeleton, const char *name, Error *error) {
    char number[24];
    snprintf(number, sizeof number, "%zu", skeleton->clips.count);
    Clip clip = {.first_channel = (uint32_t)skeleton->channels.count, .ticks = 1};
    return (skeleton_add_name(skeleton, name[0] ? name : number, &clip.name) &&
            ARRAY_PUSH(&skeleton->clips, clip)) ||
           fail_memory(error);
}

bool clip_builder_add_alias(Skeleton *skeleton, const char *name, size_t number, Error *error) {
    if (!skeleton_add_name(skeleton, name[0] ? name : line_format("%zu", number).text,
                           &(uint32_t){0}))
        return fail_memory(error);
    last_clip(skeleton)->alias_count++;
    return true;
}

float *clip_builder_add_keys(Skeleton *skeleton, size_t count, uint32_t *first, Error *error) {
    if (count > LIMIT_KEY_NUMBERS - skeleton->keys.count) {
        error_set(error, STATUS_BAD_INPUT,
                  "the model is past the limit of " LIMIT_KEY_NUMBERS_TEXT);
        return NULL;
    }
    if (!ARRAY_RESERVE(&skeleton->keys, skeleton->keys.count + count + 1)) {
        fail_memory(error);
        return NULL;
    }
    *first = (uint32_t)skeleton->keys.count;
    skeleton->keys.count += count;
    return skeleton->keys.items + *first;
}

bool clip_builder_extend_to(Skeleton *skeleton, double seconds, Error *error) {
    double ticks = floor(seconds * TICKS_PER_SECOND + 0.5);
    if (!(ticks <= LIMIT_TICKS))
        return FAIL_INPUT(error, "it is past the limit of " LIMIT_TICKS_TEXT);
    last_clip(skeleton)->ticks = (uint32_t)greater(last_clip(skeleton)->ticks, ticks);
    return true;
}

bool clip_builder_add_channel(Skeleton *skeleton, Channel channel, Error *error) {
    const float *times = skeleton->keys.items + channel.first_time,
                *values = skeleton->keys.items + channel.first_value;
    for (uint32_t i = 0; i < channel.key_count; i++)
        if (!isfinite(times[i]) || (i && times[i] < times[i - 1]))
            return FAIL_INPUT(error, "the time of key %u is not finite, or is before the last", i);
    for (size_t i = 0; i < channel.key_count * channel_key_size(skeleton, &channel); i++)
        if (!(fabsf(values[i]) <= LARGEST_VALUE))
            return FAIL_INPUT(error, "a key's value, %g, is not finite or is far too large",
                              (double)values[i]);
    if (!ARRAY_PUSH(&skeleton->channels, channel))
        return fail_memory(error);
    last_clip(skeleton)->channel_count++;
    return clip_builder_extend_to(skeleton, times[channel.key_count - 1], error);
}

bool clip_builder_end(Model *model, bool was_read, Error *error) {
    Skeleton *skeleton = model->skeleton;
    Clip *clip = last_clip(skeleton);
    if (was_read || error->out_of_memory)
        return was_read;
    skeleton->channels.count = clip->first_channel;
    clip->channel_count = 0;
    model_warn(model, "clip '%.200s' cannot be played: %.600s", skeleton_name(skeleton, clip->name),
               error->message);
    return skeleton_add_name(skeleton, error->message, &clip->fault) || fail_memory(error);
}
