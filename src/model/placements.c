#include "model/placements.h"

#include "core/base/limit.h"

// The animated node that a node moves with. Nodes that no clip moves need no joints of their own.
typedef struct {
    uint32_t anchor;     // the node or its nearest ancestor that a clip moves, or NO_INDEX
    Transform to_anchor; // from the node's space to the anchor's, or else to the mesh's
    uint32_t joint;      // the rig's joint that follows this node, or NO_INDEX so far
    bool is_left_out;
    bool is_mirrored, may_flip; // in the default pose; and whether a clip changes that
} Attachment;

typedef struct {
    Placements *placements;
    const Model *model;
    Attachment *attachments;
    uint32_t *skin_starts; // by a skin's first joint in the model: its first in the rig
    uint32_t fixed_joint;  // the rig's joint that never moves, or NO_INDEX so far
} Placer;

static bool mirrors(const Transform *transform) {
    return transform_determinant(transform) < 0;
}

// Returns whether the channel mirrors a node that is not mirrored by default, or the reverse.
static bool flips_node(const Skeleton *skeleton, const Channel *channel) {
    bool is_mirrored = mirrors(&skeleton->nodes.items[channel->node].matrix);
    size_t key_size = channel_key_size(skeleton, channel);
    const float *scale = skeleton->keys.items + channel->first_value +
                         (channel->interpolation == INTERPOLATION_CUBIC_SPLINE ? 3 : 0);
    for (uint32_t i = 0; channel->path == PATH_SCALE && i < channel->key_count;
         i++, scale += key_size) {
        double volume = (double)scale[0] * scale[1] * scale[2];
        if (is_mirrored ? volume > 0 : volume < 0)
            return true;
    }
    return false;
}

static void find_attachments(Placer *placer, const Fit *fit) {
    const Skeleton *skeleton = placer->model->skeleton;
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        placer->attachments[i] = (Attachment){NO_INDEX, TRANSFORM_IDENTITY, .joint = NO_INDEX};
    for (size_t i = 0; i < skeleton->channels.count; i++) {
        const Channel *channel = &skeleton->channels.items[i];
        if (channel->path != PATH_WEIGHTS)
            placer->attachments[channel->node].anchor = channel->node;
        placer->attachments[channel->node].may_flip |= flips_node(skeleton, channel);
    }
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const Node *node = &skeleton->nodes.items[i];
        Attachment *attachment = &placer->attachments[i];
        Attachment above =
            node->parent == NO_INDEX
                ? (Attachment){NO_INDEX, fit->root, NO_INDEX, .is_mirrored = mirrors(&fit->root)}
                : placer->attachments[node->parent];
        attachment->is_left_out = above.is_left_out ||
                                  placer->model->contents.items[i].is_invisible ||
                                  (fit->hidden && fit->hidden[i]);
        attachment->is_mirrored = above.is_mirrored != mirrors(&node->matrix);
        attachment->may_flip |= above.may_flip;
        if (attachment->anchor == NO_INDEX) {
            attachment->anchor = above.anchor;
            attachment->to_anchor = transform_product(&above.to_anchor, &node->matrix);
        }
    }
}

// Appends the joints to the rig and sets *first, unless *first shows that they are there already.
static bool add_joints(Rig *rig, const Joint *joints, uint32_t count, uint32_t *first,
                       Error *error) {
    if (*first != NO_INDEX)
        return true;
    if (rig->joints.count + count > LIMIT_JOINTS)
        return FAIL_INPUT(error, "the model is past the limit of " LIMIT_JOINTS_TEXT);
    *first = (uint32_t)rig->joints.count;
    for (uint32_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(&rig->joints, joints[i]))
            return fail_memory(error);
    return true;
}

// Finds or adds the joint that follows `node`. For NO_INDEX, that is the joint that never moves.
static bool find_joint(Placer *placer, uint32_t node, uint32_t *joint, Error *error) {
    uint32_t *known = node == NO_INDEX ? &placer->fixed_joint : &placer->attachments[node].joint;
    bool found =
        add_joints(placer->placements->rig, &(Joint){node, TRANSFORM_IDENTITY}, 1, known, error);
    *joint = *known;
    return found;
}

static bool has_unweighted_vertex(const Model *model, const Primitive *primitive) {
    const Influence *influences = model->influences.items + primitive->first_influence;
    for (uint32_t i = 0; i < primitive->vertices.count; i++)
        if (!(influences[i].weights[0] > 0))
            return true;
    return false;
}

// Skinned vertices follow the skin's joints, and ignore the transform of their own node.
static bool place_skinned(Placer *placer, Placement *placement, Range skin, Error *error) {
    uint32_t *first = &placer->skin_starts[skin.first];
    if (!add_joints(placer->placements->rig, placer->model->joints.items + skin.first, skin.count,
                    first, error))
        return false;
    if (*first + skin.count > placer->placements->rig->joints.count)
        return FAIL_INPUT(error, "the model is damaged: two skins overlap");
    placement->first_joint = placement->joint = *first;
    return !has_unweighted_vertex(placer->model, placement->primitive) ||
           find_joint(placer, placement->node, &placement->joint, error);
}

// `skin` is empty for a rigid placement.
static int8_t handedness_of(const Placer *placer, uint32_t node, Range skin) {
    const Attachment *own = &placer->attachments[node];
    if (!skin.count && !own->may_flip)
        return 0;
    if (!skin.count)
        return placer->attachments[own->anchor].is_mirrored ? -1 : 1;
    for (uint32_t i = 0; i < skin.count; i++) {
        const Joint *joint = &placer->model->joints.items[skin.first + i];
        const Attachment *bone = &placer->attachments[joint->node];
        if (bone->may_flip)
            return bone->is_mirrored != mirrors(&joint->inverse_bind) ? -1 : 1;
    }
    return 0;
}

static bool place(Placer *placer, uint32_t node, const Primitive *primitive,
                  const Transform *instance, Error *error) {
    Placements *placements = placer->placements;
    const Material *material = &placer->model->materials.items[primitive->material].look;
    if (material->opacity < MIN_OPACITY || !primitive->triangles.count)
        return true;
    const Attachment *attachment = &placer->attachments[node];
    Range skin = placer->model->contents.items[node].skin;
    bool is_skinned = skin.count && primitive->first_influence != NO_INDEX;
    // Opaque before see-through, then by material, then in the order found. No two keys are equal.
    uint64_t sort_key = (uint64_t)material_is_see_through(material) << 63 |
                        (uint64_t)primitive->material << 31 | placements->list.count;
    Placement placement = {
        primitive, node,     TRANSFORM_IDENTITY,
        0,         NO_INDEX, handedness_of(placer, node, is_skinned ? skin : (Range){0}),
        sort_key};
    if (!is_skinned)
        placement.baked =
            instance ? transform_product(&attachment->to_anchor, instance) : attachment->to_anchor;
    placements->needs_skin |=
        is_skinned || primitive->deltas.count || attachment->anchor != NO_INDEX;
    bool has_joints = is_skinned ? place_skinned(placer, &placement, skin, error)
                                 : find_joint(placer, attachment->anchor, &placement.joint, error);
    return has_joints && (ARRAY_PUSH(&placements->list, placement) || fail_memory(error));
}

static bool place_all(Placer *placer, Error *error) {
    const Model *model = placer->model;
    for (uint32_t node = 0; node < model->contents.count; node++) {
        const Content *content = &model->contents.items[node];
        if (placer->attachments[node].is_left_out)
            continue;
        for (uint32_t copy = 0; copy < MAX(content->instances.count, 1); copy++) {
            const Transform *instance =
                content->instances.count ? &model->instances.items[content->instances.first + copy]
                                         : NULL;
            for (uint32_t i = 0; i < content->primitives.count; i++)
                if (!place(placer, node, &model->primitives.items[content->primitives.first + i],
                           instance, error))
                    return false;
        }
    }
    return true;
}

static int compare_sort_keys(const void *first, const void *second) {
    return ((const Placement *)first)->sort_key < ((const Placement *)second)->sort_key ? -1 : 1;
}

bool placements_find(Placements *placements, const Model *model, const Fit *fit, Error *error) {
    *placements = (Placements){.rig = rig_create(model->skeleton, &fit->root)};
    Placer placer = {.placements = placements, .model = model, .fixed_joint = NO_INDEX};
    bool found = (placements->rig && BLOCK_RESIZE(placer.attachments, model->contents.count) &&
                  BLOCK_RESIZE(placer.skin_starts, model->joints.count)) ||
                 fail_memory(error);
    if (found) {
        for (size_t i = 0; i < model->joints.count; i++)
            placer.skin_starts[i] = NO_INDEX;
        find_attachments(&placer, fit);
        found = place_all(&placer, error);
    }
    if (found && placements->list.count)
        qsort(placements->list.items, placements->list.count, sizeof(Placement), compare_sort_keys);
    free(placer.attachments);
    free(placer.skin_starts);
    return found;
}

void placements_free(Placements *placements) {
    ARRAY_FREE(&placements->list);
    rig_release(placements->rig);
}
