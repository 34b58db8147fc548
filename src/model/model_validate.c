#include "model/model_validate.h"

#include "core/base/limit.h"

static bool fits(size_t first, size_t count, size_t size) {
    return first <= size && count <= size - first;
}

static bool range_fits(Range range, size_t size) {
    return fits(range.first, range.count, size);
}

static bool primitive_is_valid(const Model *model, const Primitive *primitive) {
    uint32_t count = primitive->vertices.count;
    if (!range_fits(primitive->vertices, model->vertices.count) ||
        !range_fits(primitive->triangles, model->corners.count / 3) ||
        !range_fits(primitive->deltas, model->deltas.count))
        return false;
    if (primitive->material >= model->materials.count || count > 3ul * primitive->triangles.count)
        return false;
    if (primitive->first_influence != NO_INDEX &&
        !fits(primitive->first_influence, count, model->influences.count))
        return false;
    if (primitive->first_glow_uv != NO_INDEX &&
        !fits(primitive->first_glow_uv, count, model->glow_uvs.count / 2))
        return false;
    bool valid = true;
    for (size_t i = 0; i < 3ul * primitive->triangles.count; i++)
        valid &= model->corners.items[3ul * primitive->triangles.first + i] < count;
    for (uint32_t i = 0; i < primitive->deltas.count; i++) {
        const PrimitiveDelta *moved = &model->deltas.items[primitive->deltas.first + i];
        valid &= moved->vertex < count && moved->delta.target < primitive->targets_used;
    }
    for (uint32_t i = 0; primitive->first_influence != NO_INDEX && i < count; i++)
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            valid &= model->influences.items[primitive->first_influence + i].joints[j] <
                     primitive->joints_used;
    return valid;
}

static bool material_is_valid(const Model *model, const ModelMaterial *material) {
    const Material *look = &material->look;
    return (material->base_image == NO_INDEX || material->base_image < model->images.count) &&
           (material->glow_image == NO_INDEX || material->glow_image < model->images.count) &&
           (unsigned)MAX(MAX(look->base.wrap[0], look->base.wrap[1]),
                         MAX(look->glow_map.wrap[0], look->glow_map.wrap[1])) <= WRAP_MIRROR;
}

static bool channel_is_valid(const Skeleton *skeleton, const Channel *channel) {
    if (channel->node >= skeleton->nodes.count || (unsigned)channel->path > PATH_WEIGHTS ||
        !channel->key_count)
        return false;
    return fits(channel->first_time, channel->key_count, skeleton->keys.count) &&
           fits(channel->first_value, channel->key_count * channel_key_size(skeleton, channel),
                skeleton->keys.count);
}

static bool skeleton_is_valid(const Skeleton *skeleton) {
    size_t names = skeleton->names.count;
    bool valid = names && !skeleton->names.items[0] && !skeleton->names.items[names - 1];
    for (size_t i = 0; valid && i < skeleton->nodes.count; i++) {
        const Node *node = &skeleton->nodes.items[i];
        valid = (node->parent == NO_INDEX || node->parent < i) && node->name < names &&
                fits(node->first_weight, node->weight_count, skeleton->weights.count);
    }
    for (size_t i = 0; valid && i < skeleton->clips.count; i++) {
        const Clip *clip = &skeleton->clips.items[i];
        valid = clip->name < names && clip->fault < names && clip->ticks &&
                fits(clip->first_channel, clip->channel_count, skeleton->channels.count);
    }
    for (size_t i = 0; valid && i < skeleton->channels.count; i++)
        valid = channel_is_valid(skeleton, &skeleton->channels.items[i]);
    return valid;
}

static bool indices_are_valid(const Model *model) {
    size_t nodes = model->skeleton->nodes.count;
    bool valid = skeleton_is_valid(model->skeleton) && model->contents.count == nodes &&
                 model->facts.metres_per_unit > 0;
    for (size_t i = 0; valid && i < model->primitives.count; i++)
        valid = primitive_is_valid(model, &model->primitives.items[i]);
    for (size_t i = 0; valid && i < model->materials.count; i++)
        valid = material_is_valid(model, &model->materials.items[i]);
    for (size_t i = 0; valid && i < model->joints.count; i++)
        valid = model->joints.items[i].node < nodes;
    for (size_t i = 0; valid && i < nodes; i++) {
        const Content *content = &model->contents.items[i];
        valid = range_fits(content->primitives, model->primitives.count) &&
                range_fits(content->skin, model->joints.count) &&
                range_fits(content->instances, model->instances.count);
    }
    return valid;
}

bool model_validate(const Model *model, Error *error) {
    if (!indices_are_valid(model))
        return FAIL_INPUT(error, "the model is damaged");
    double triangles = 0, deltas = 0;
    for (size_t i = 0; i < model->contents.count; i++) {
        const Content *content = &model->contents.items[i];
        const Node *node = &model->skeleton->nodes.items[i];
        for (uint32_t j = 0; j < content->primitives.count; j++) {
            const Primitive *primitive = &model->primitives.items[content->primitives.first + j];
            if (content->skin.count && primitive->joints_used > content->skin.count)
                return FAIL_INPUT(error,
                                  "the skin of '%.200s' is damaged: a vertex names joint %u of %u",
                                  skeleton_name(model->skeleton, node->name),
                                  primitive->joints_used - 1, content->skin.count);
            if (primitive->targets_used > node->weight_count)
                return FAIL_INPUT(error, "the model is damaged: a morph target has no weight");
            triangles += (double)primitive->triangles.count * MAX(content->instances.count, 1);
            deltas += (double)primitive->deltas.count * MAX(content->instances.count, 1);
        }
        if (triangles > LIMIT_TRIANGLES || deltas > 3.0 * LIMIT_TRIANGLES)
            return FAIL_INPUT(error, "the model is past the limit of " LIMIT_TRIANGLES_TEXT);
    }
    return triangles > 0 || model_is_only_clips(model) ||
           FAIL_INPUT(error, "the model has no triangles; points and lines are skipped");
}
