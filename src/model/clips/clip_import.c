#include "model/clips/clip_import.h"

#include "anim/clip_names.h"
#include "core/base/limit.h"
#include "input/event.h"
#include "model/clip_builder.h"
#include "model/clips/retarget.h"
#include "model/clips/root_motion.h"

#include <string.h>

typedef struct {
    const Model *model;
    const ClipImport *import;
    uint32_t ticks;
    Retarget retarget;      // for a clip from another file
    RootMotion root_motion; // for one in place
    LocalPose file_pose, pose, other_pose;
    ARRAY(Channel) channels; // each with `first_value` as its place in a row of `samples`
    size_t row_size;
    float *samples; // a row for each tick, and one for the end
} Baker;

ClipImport clip_import_whole(const char *name, const Model *file, uint32_t clip) {
    return (ClipImport){name, file, clip,
                        .to = (double)file->skeleton->clips.items[clip].ticks / TICKS_PER_SECOND};
}

static void pose_at(Baker *baker, uint32_t tick, LocalPose *pose) {
    const ClipImport *import = baker->import;
    bool is_own = import->file == baker->model;
    local_pose_sample_at(is_own ? pose : &baker->file_pose, import->file->skeleton, import->clip,
                         import->from + (double)tick / TICKS_PER_SECOND);
    if (!is_own)
        retarget_pose(&baker->retarget, &baker->file_pose, pose);
}

static void pose_in_place_at(Baker *baker, uint32_t tick) {
    pose_at(baker, tick, &baker->pose);
    if (baker->import->is_in_place)
        root_motion_take_out(&baker->root_motion, &baker->pose, (double)tick / baker->ticks);
}

static bool prepare(Baker *baker, const Transform *root, Error *error) {
    const Model *model = baker->model, *file = baker->import->file;
    if (!local_pose_init(&baker->file_pose, file->skeleton) ||
        !local_pose_init(&baker->pose, model->skeleton) ||
        !local_pose_init(&baker->other_pose, model->skeleton))
        return fail_memory(error);
    if (file != model && !retarget_init(&baker->retarget, model, file, baker->import->clip, error))
        return false;
    if (!baker->import->is_in_place)
        return true;
    pose_at(baker, 0, &baker->pose);
    pose_at(baker, baker->ticks, &baker->other_pose);
    return root_motion_find(&baker->root_motion, model, root, &baker->pose, &baker->other_pose) ||
           fail_memory(error);
}

static bool list_channels(Baker *baker, Error *error) {
    const Skeleton *skeleton = baker->model->skeleton;
    pose_in_place_at(baker, 0);
    for (uint32_t node = 0; node < skeleton->nodes.count; node++) {
        for (Path path = PATH_TRANSLATION; path <= PATH_WEIGHTS; path++) {
            Channel channel = {
                .node = node, .path = path, .first_value = (uint32_t)baker->row_size};
            if (path == PATH_WEIGHTS ? !channel_width(skeleton, &channel)
                                     : !baker->pose.is_animated[node])
                continue;
            if (!ARRAY_PUSH(&baker->channels, channel))
                return fail_memory(error);
            baker->row_size += channel_width(skeleton, &channel);
        }
    }
    return true;
}

static bool sample_all(Baker *baker, Error *error) {
    const Skeleton *skeleton = baker->model->skeleton;
    if ((baker->ticks + 1.0) * (double)(baker->row_size + 1) > LIMIT_KEY_NUMBERS)
        return FAIL_INPUT(error, "the clip is past the limit of " LIMIT_KEY_NUMBERS_TEXT
                                 "; take a part, with \"from\" and \"to\"");
    if (!BLOCK_RESIZE(baker->samples, (baker->ticks + 1ul) * baker->row_size))
        return fail_memory(error);
    for (uint32_t tick = 0; tick <= baker->ticks; tick++) {
        pose_in_place_at(baker, tick);
        for (size_t i = 0; i < baker->channels.count; i++) {
            const Channel *channel = &baker->channels.items[i];
            memcpy(baker->samples + tick * baker->row_size + channel->first_value,
                   local_pose_values(&baker->pose, skeleton, channel->node, channel->path),
                   channel_width(skeleton, channel) * sizeof(float));
        }
    }
    return true;
}

static bool holds_value(const Baker *baker, const Channel *channel, const float *value) {
    const float *sample = baker->samples + channel->first_value;
    uint32_t width = channel_width(baker->model->skeleton, channel);
    for (uint32_t tick = 0; tick <= baker->ticks; tick++, sample += baker->row_size)
        for (uint32_t i = 0; i < width; i++)
            if (sample[i] != value[i])
                return false;
    return true;
}

// A channel that never changes gets one keyframe, or none if that is the default. `other_pose` must
// be the default pose.
static bool add_channel(Baker *baker, Skeleton *skeleton, Channel channel, uint32_t first_time,
                        Error *error) {
    if (holds_value(baker, &channel,
                    local_pose_values(&baker->other_pose, skeleton, channel.node, channel.path)))
        return true;
    const float *sample = baker->samples + channel.first_value;
    size_t width = channel_width(skeleton, &channel);
    channel.first_time = first_time;
    channel.key_count = holds_value(baker, &channel, sample) ? 1 : baker->ticks + 1;
    float *values =
        clip_builder_add_keys(skeleton, channel.key_count * width, &channel.first_value, error);
    for (size_t i = 0; values && i < channel.key_count; i++)
        memcpy(values + i * width, sample + i * baker->row_size, width * sizeof *values);
    return values && clip_builder_add_channel(skeleton, channel, error);
}

static bool fill_clip(Baker *baker, Skeleton *skeleton, Error *error) {
    uint32_t first_time = 0;
    float *times = clip_builder_add_keys(skeleton, baker->ticks + 1ul, &first_time, error);
    if (!times)
        return false;
    for (uint32_t tick = 0; tick <= baker->ticks; tick++)
        times[tick] = (float)((double)tick / TICKS_PER_SECOND);
    local_pose_sample(&baker->other_pose, skeleton, NO_CLIP, 0);
    for (size_t i = 0; i < baker->channels.count; i++)
        if (!add_channel(baker, skeleton, baker->channels.items[i], first_time, error))
            return false;
    return clip_builder_extend_to(skeleton, (double)baker->ticks / TICKS_PER_SECOND, error);
}

static bool add_clip(Baker *baker, Skeleton *skeleton, Error *error) {
    uint32_t added = (uint32_t)skeleton->clips.count;
    if (!clip_builder_begin(skeleton, baker->import->name, error) ||
        !fill_clip(baker, skeleton, error)) {
        skeleton->clips.count = added;
        return false;
    }
    for (uint32_t i = 0; i < added; i++) {
        if (strcmp(clip_name(skeleton, i), clip_name(skeleton, added)) == 0) {
            skeleton->clips.items[i] = skeleton->clips.items[--skeleton->clips.count];
            break;
        }
    }
    return true;
}

static Line describe_doubt(const Retarget *retarget) {
    if (retarget->likeness.has_other_axes && !retarget->likeness.has_same_rest)
        return line_format("its joints have other axes than the model's, and another default pose, "
                           "so limbs may be twisted; export both files alike");
    if (2 * retarget->lost > retarget->moving)
        return line_format("%zu of the %zu nodes that it moves match none of the model's",
                           retarget->lost, retarget->moving);
    return (Line){""};
}

bool clip_import(Skeleton *skeleton, const Model *model, const Transform *root,
                 const ClipImport *import, Line *warning, Error *error) {
    double ticks = floor((import->to - import->from) * TICKS_PER_SECOND + 0.5);
    Baker baker = {.model = model, .import = import, .ticks = (uint32_t)greater(ticks, 1)};
    bool added = prepare(&baker, root, error) && list_channels(&baker, error) &&
                 sample_all(&baker, error) && add_clip(&baker, skeleton, error);
    *warning = describe_doubt(&baker.retarget);
    retarget_free(&baker.retarget);
    root_motion_free(&baker.root_motion);
    local_pose_free(&baker.file_pose);
    local_pose_free(&baker.pose);
    local_pose_free(&baker.other_pose);
    ARRAY_FREE(&baker.channels);
    free(baker.samples);
    return added;
}
