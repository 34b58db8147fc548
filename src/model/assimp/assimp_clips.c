#include "model/assimp/assimp_clips.h"

#include "model/clip_builder.h"

#include <assimp/anim.h>
#include <string.h>

typedef struct {
    Model *model;
    const NodeMap *map;
    double ticks_per_second; // Assimp's ticks
} Reader;

// An FBX node's keyframes hold its whole transform, with the parts that Assimp also spreads over
// helper nodes. This moves the helpers' transforms into the node, so that they do not apply twice.
static void fold_helpers(const Reader *reader, uint32_t index) {
    const struct aiNode *const *sources = reader->map->sources.items;
    Node *nodes = reader->model->skeleton->nodes.items, *node = &nodes[index];
    size_t length = sources[index]->mName.length;
    for (uint32_t above = node->parent; !assimp_is_helper(sources[index]) && above != NO_INDEX;
         above = nodes[above].parent) {
        const char *name = sources[above]->mName.data;
        if (strncmp(name, sources[index]->mName.data, length) != 0 ||
            !string_starts_with(name + length, ASSIMP_HELPER_MARK))
            return;
        node->matrix = transform_product(&nodes[above].matrix, &node->matrix);
        node->trs = trs_from_matrix(&node->matrix);
        nodes[above].matrix = TRANSFORM_IDENTITY;
        nodes[above].trs = TRS_IDENTITY;
    }
}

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
    fold_helpers(reader, node);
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

// For FBX, the channel's name is the node's, then '*' and the number of its mesh.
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

bool assimp_add_clips(Model *model, const struct aiScene *scene, const NodeMap *map, Error *error) {
    const double usual_ticks_per_second = 25;
    for (unsigned i = 0; i < scene->mNumAnimations; i++) {
        const struct aiAnimation *clip = scene->mAnimations[i];
        Reader reader = {
            model, map, clip->mTicksPerSecond > 0 ? clip->mTicksPerSecond : usual_ticks_per_second};
        if (!clip_builder_begin(model->skeleton, clip->mName.data, error))
            return false;
        bool read = true;
        for (unsigned j = 0; read && j < clip->mNumChannels; j++)
            read = add_node_channels(&reader, clip->mChannels[j], error);
        for (unsigned j = 0; read && j < clip->mNumMorphMeshChannels; j++)
            read = add_morph(&reader, clip->mMorphMeshChannels[j], error);
        if (!clip_builder_end(model, read, error))
            return false;
    }
    return true;
}
