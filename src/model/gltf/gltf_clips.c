#include "model/gltf/gltf_clips.h"

#include "model/clip_builder.h"
#include "model/gltf/gltf_accessor.h"
#include "model/gltf/gltf_nodes.h"

#include <string.h>

// In the order of Path and of Interpolation.
static const char *const PATHS[] = {"translation", "rotation", "scale", "weights", NULL};
static const char *const INTERPOLATIONS[] = {"LINEAR", "STEP", "CUBICSPLINE", NULL};

// Returns the index of `word` in the NULL-terminated `words`, or -1.
static int index_among(const char *word, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    return -1;
}

// Copies an accessor into the skeleton's keys, only once, since channels often share their times.
static bool copy_keys(Gltf *gltf, const Accessor *accessor, uint32_t *first, Error *error) {
    uint32_t *known = &gltf->keys[accessor->index];
    if (!*known) {
        float *keys = clip_builder_add_keys(gltf->model->skeleton,
                                            accessor->count * accessor->width, first, error);
        if (!keys)
            return false;
        for (size_t i = 0; i < accessor->count; i++)
            accessor_floats(accessor, i, keys + i * accessor->width);
        *known = *first + 1;
    }
    *first = *known - 1;
    return true;
}

static bool read_times(Gltf *gltf, const json_t *sampler, Accessor *times, Error *error) {
    return gltf_accessor(gltf, json_object_get(sampler, "input"), 1, 1, times, error) &&
           (times->count || FAIL_INPUT(error, "its sampler has no keys"));
}

static bool read_keys(Gltf *gltf, const json_t *sampler, Channel channel, Error *error) {
    const Skeleton *skeleton = gltf->model->skeleton;
    int interpolation = index_among(gltf_text(sampler, "interpolation", "LINEAR"), INTERPOLATIONS);
    unsigned width = channel.path == PATH_WEIGHTS ? 1 : channel_width(skeleton, &channel);
    Accessor times, values;
    if (interpolation < 0)
        return FAIL_INPUT(error, "its interpolation is not one of glTF's");
    if (!read_times(gltf, sampler, &times, error) ||
        !gltf_accessor(gltf, json_object_get(sampler, "output"), width, width, &values, error))
        return false;
    channel.interpolation = (Interpolation)interpolation;
    channel.key_count = (uint32_t)times.count;
    size_t wanted = times.count * channel_key_size(skeleton, &channel) / width;
    if (values.count != wanted)
        return FAIL_INPUT(error, "it has %zu values, and its %zu times need %zu", values.count,
                          times.count, wanted);
    return copy_keys(gltf, &times, &channel.first_time, error) &&
           copy_keys(gltf, &values, &channel.first_value, error) &&
           clip_builder_add_channel(gltf->model->skeleton, channel, error);
}

static bool read_channel(Gltf *gltf, const json_t *json, const json_t *samplers, Error *error) {
    const json_t *target = json_object_get(json, "target"), *node = json_object_get(target, "node");
    int path = index_among(gltf_text(target, "path", ""), PATHS);
    size_t index = SIZE_MAX;
    if (!gltf_size(json, "sampler", &index, error))
        return false;
    const json_t *sampler = json_array_get(samplers, index);
    if (!sampler)
        return FAIL_INPUT(error, "its sampler is not there");
    if (node && path < 0)
        return FAIL_INPUT(error, "its path is not one of glTF's");
    Channel channel = {.path = (Path)MAX(path, 0)};
    if (node && !gltf_node(gltf, node, &channel.node, error))
        return false;
    if (node && channel_width(gltf->model->skeleton, &channel))
        return read_keys(gltf, sampler, channel, error);
    // A channel that moves nothing still counts towards the clip's length.
    Accessor times;
    float last = 0;
    model_ignore(gltf->model, "channels that move neither a node nor a morph target");
    if (!read_times(gltf, sampler, &times, error))
        return false;
    accessor_floats(&times, times.count - 1, &last);
    return clip_builder_extend_to(gltf->model->skeleton, last, error);
}

bool gltf_read_clips(Gltf *gltf, Error *error) {
    for (size_t i = 0; i < gltf_count(gltf, "animations"); i++) {
        const json_t *json = json_array_get(json_object_get(gltf->root, "animations"), i);
        const json_t *channels = json_object_get(json, "channels");
        if (!clip_builder_begin(gltf->model->skeleton, gltf_text(json, "name", ""), error))
            return false;
        bool read = true;
        for (size_t j = 0; read && j < json_array_size(channels); j++)
            read = read_channel(gltf, json_array_get(channels, j),
                                json_object_get(json, "samplers"), error) ||
                   FAIL_AT(error, "animations[%zu].channels[%zu]: ", i, j);
        if (!clip_builder_end(gltf->model, read, error))
            return false;
    }
    return true;
}
