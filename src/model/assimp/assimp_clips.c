#include "model/assimp/assimp_clips.h"

#include "model/assimp/model_stream.h"
#include "model/clip_builder.h"

#include <assimp/anim.h>
#include <string.h>

typedef struct {
    Model *model;
    const NodeMap *map;
    double ticks_per_second; // Assimp's ticks
} Reader;

// Allocates the channel's times, with its values after them. Returns the times, or NULL on failure.
static float *add_keys(const Reader *reader, Channel *channel, Error *error) {
    size_t width = channel_width(reader->model->skeleton, channel);
    float *times = clip_builder_add_keys(reader->model->skeleton, channel->key_count * (1 + width),
                                         &channel->first_time, error);
    channel->first_value = channel->first_time + channel->key_count;
    return times;
}

static float seconds_of(const Reader *reader, double time) {
    return (float)clamp(time / reader->ticks_per_second, -1e30, 1e30);
}

static bool add_vectors(const Reader *reader, Channel channel, const struct aiVectorKey *keys,
                        Error *error) {
    if (!channel.key_count)
        return true;
    float *times = add_keys(reader, &channel, error);
    for (size_t i = 0; times && i < channel.key_count; i++) {
        times[i] = seconds_of(reader, keys[i].mTime);
        memcpy(times + channel.key_count + 3 * i, &keys[i].mValue, 3 * sizeof(float));
    }
    return times && clip_builder_add_channel(reader->model->skeleton, channel, error);
}

static bool add_rotations(const Reader *reader, Channel channel, const struct aiQuatKey *keys,
                          Error *error) {
    if (!channel.key_count)
        return true;
    float *times = add_keys(reader, &channel, error);
    for (size_t i = 0; times && i < channel.key_count; i++) {
        const float rotation[4] = {keys[i].mValue.x, keys[i].mValue.y, keys[i].mValue.z,
                                   keys[i].mValue.w};
        times[i] = seconds_of(reader, keys[i].mTime);
        memcpy(times + channel.key_count + 4 * i, rotation, sizeof rotation);
    }
    return times && clip_builder_add_channel(reader->model->skeleton, channel, error);
}

static bool add_node_channels(const Reader *reader, const struct aiNodeAnim *motion, Error *error) {
    uint32_t node = node_map_find(reader->map, motion->mNodeName.data);
    if (node == NO_INDEX) {
        model_ignore(reader->model, "channels for nodes that are not there");
        return true;
    }
    return add_vectors(reader,
                       (Channel){.node = node,
                                 .path = PATH_TRANSLATION,
                                 .key_count = motion->mNumPositionKeys},
                       motion->mPositionKeys, error) &&
           add_rotations(reader,
                         (Channel){.node = node,
                                   .path = PATH_ROTATION,
                                   .key_count = motion->mNumRotationKeys},
                         motion->mRotationKeys, error) &&
           add_vectors(
               reader,
               (Channel){.node = node, .path = PATH_SCALE, .key_count = motion->mNumScalingKeys},
               motion->mScalingKeys, error);
}

// The channel's name is the node's, perhaps with '*' and the number of its mesh after it.
static uint32_t find_morphing_node(const Reader *reader, const char *name) {
    const char *star = strrchr(name, '*');
    size_t length = star ? (size_t)(star - name) : strlen(name);
    for (uint32_t i = 0; i < reader->map->sources.count; i++) {
        const struct aiString *own = &reader->map->sources.items[i]->mName;
        if (reader->model->skeleton->nodes.items[i].weight_count && own->length == length &&
            strncmp(own->data, name, length) == 0)
            return i;
    }
    return NO_INDEX;
}

// Writes one morph target's weight at every keyframe, `width` floats apart. Assimp's keyframe lists
// only the targets whose curves have a key at that time, so the rest are interpolated.
static void fill_target(const struct aiMeshMorphAnim *morph, uint32_t target, size_t width,
                        float *weights) {
    const struct aiMeshMorphKey *keys = morph->mKeys;
    size_t filled = 0;
    for (size_t i = 0; i < morph->mNumKeys; i++) {
        for (unsigned j = 0; j < keys[i].mNumValuesAndWeights; j++) {
            if (keys[i].mValues[j] != target)
                continue;
            double to = clamp(keys[i].mWeights[j], -1e30, 1e30),
                   from = filled ? weights[(filled - 1) * width] : to;
            double start = keys[filled ? filled - 1 : 0].mTime, span = keys[i].mTime - start;
            for (; filled <= i; filled++) {
                double weight = to;
                if (span > 0)
                    weight = from + (to - from) * clamp((keys[filled].mTime - start) / span, 0, 1);
                weights[filled * width] = (float)weight;
            }
        }
    }
    for (size_t i = filled; i < morph->mNumKeys; i++)
        weights[i * width] = filled ? weights[(filled - 1) * width] : 0;
}

static bool add_morph(const Reader *reader, const struct aiMeshMorphAnim *morph, Error *error) {
    Channel channel = {.node = find_morphing_node(reader, morph->mName.data),
                       .path = PATH_WEIGHTS,
                       .key_count = morph->mNumKeys};
    if (channel.node == NO_INDEX || !channel.key_count) {
        model_ignore(reader->model, "channels for morph targets that are not there");
        return true;
    }
    float *times = add_keys(reader, &channel, error);
    uint32_t width = channel_width(reader->model->skeleton, &channel);
    for (size_t i = 0; times && i < channel.key_count; i++)
        times[i] = seconds_of(reader, morph->mKeys[i].mTime);
    for (uint32_t target = 0; times && target < width; target++)
        fill_target(morph, target, width, times + channel.key_count + target);
    return times && clip_builder_add_channel(reader->model->skeleton, channel, error);
}

static bool add_channels(Model *model, const NodeMap *map, const struct aiAnimation *clip,
                         Error *error) {
    const double usual_ticks_per_second = 25;
    Reader reader = {model, map,
                     clip->mTicksPerSecond > 0 ? clip->mTicksPerSecond : usual_ticks_per_second};
    bool read = true;
    for (unsigned i = 0; read && i < clip->mNumChannels; i++)
        read = add_node_channels(&reader, clip->mChannels[i], error);
    for (unsigned i = 0; read && i < clip->mNumMorphMeshChannels; i++)
        read = add_morph(&reader, clip->mMorphMeshChannels[i], error);
    return read;
}

// Adds `count` of Assimp's animations as one clip, which keeps the names of them all.
static bool add_clip(Model *model, const NodeMap *map, struct aiAnimation *const *parts,
                     unsigned count, Error *error) {
    bool read = clip_builder_begin(model->skeleton, parts[0]->mName.data, error);
    for (unsigned i = 1; read && i < count; i++)
        read = clip_builder_add_alias(model->skeleton, parts[i]->mName.data, i, error);
    if (!read)
        return false;
    for (unsigned i = 0; read && i < count; i++)
        read = add_channels(model, map, parts[i], error);
    return clip_builder_end(model, read, error);
}

// Returns the name of a node that two animations move, or NULL.
static const char *find_shared_node(const struct aiScene *scene, const NodeMap *map,
                                    bool *is_moved) {
    for (unsigned i = 0; i < scene->mNumAnimations; i++) {
        for (unsigned j = 0; j < scene->mAnimations[i]->mNumChannels; j++) {
            const char *name = scene->mAnimations[i]->mChannels[j]->mNodeName.data;
            uint32_t node = node_map_find(map, name);
            if (node != NO_INDEX && is_moved[node])
                return name;
            if (node != NO_INDEX)
                is_moved[node] = true;
        }
    }
    return NULL;
}

// A Collada file with no list of clips has one animation, which exporters write in a piece for each
// node. Pieces that move the same node must be separate takes after all.
static bool is_one_collada_clip(Model *model, const char *path, const struct aiScene *scene,
                                const NodeMap *map, bool *is_one, Error *error) {
    *is_one = false;
    if (scene->mNumAnimations < 2 || !string_ends_with(path, ".dae"))
        return true;
    Text text = {0};
    bool *is_moved = calloc(map->sources.count + 1, sizeof *is_moved);
    bool read = (is_moved || fail_memory(error)) && model_text_read(path, &text, error);
    if (read && !strstr(text_string(&text), "<instance_animation")) {
        const char *shared = find_shared_node(scene, map, is_moved);
        if (shared)
            model_warn(model,
                       "several of its animations move '%.200s', so each is a clip of its own, and "
                       "none plays with another",
                       shared);
        *is_one = !shared;
    }
    text_free(&text);
    free(is_moved);
    return read;
}

bool assimp_add_clips(Model *model, const char *path, const struct aiScene *scene,
                      const NodeMap *map, Error *error) {
    bool is_one;
    if (!is_one_collada_clip(model, path, scene, map, &is_one, error))
        return false;
    unsigned step = is_one ? scene->mNumAnimations : 1;
    for (unsigned i = 0; i < scene->mNumAnimations; i += step)
        if (!add_clip(model, map, scene->mAnimations + i, step, error))
            return false;
    return true;
}
