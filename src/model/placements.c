#include "model/placements.h"

#include "core/base/limit.h"

// The animated node that a node moves with. Nodes that no clip moves need no joints of their own.
typedef struct {
    uint32_t anchor;     // the node or its nearest ancestor that a clip moves, or NO_INDEX
    Transform to_anchor; // from the node's space to the anchor's, or else to the mesh's
    uint32_t joint;      // the rig's joint that follows this node, or NO_INDEX so far
    bool is_left_out;
} Attachment;

typedef struct {
    Placements *placements;
    const Model *model;
    Attachment *attachments;
    uint32_t *skin_starts; // by a skin's first joint in the model: its first in the rig
    uint32_t fixed_joint;  // the rig's joint that never moves, or NO_INDEX so far
} Placer;

static void find_attachments(Placer *placer, const Fit *fit) {
    const Skeleton *skeleton = placer->model->skeleton;
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        placer->attachments[i] = (Attachment){NO_INDEX, TRANSFORM_IDENTITY, NO_INDEX, false};
    for (size_t i = 0; i < skeleton->channels.count; i++)
        if (skeleton->channels.items[i].path != PATH_WEIGHTS)
            placer->attachments[skeleton->channels.items[i].node].anchor =
                skeleton->channels.items[i].node;
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const Node *node = &skeleton->nodes.items[i];
        Attachment *attachment = &placer->attachments[i];
        Attachment above = node->parent == NO_INDEX
                               ? (Attachment){NO_INDEX, fit->root, NO_INDEX, false}
                               : placer->attachments[node->parent];
        attachment->is_left_out = above.is_left_out ||
                                  placer->model->contents.items[i].is_invisible ||
                                  (fit->hidden && fit->hidden[i]);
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
    Placement placement = {primitive, node, TRANSFORM_IDENTITY, 0, NO_INDEX, sort_key};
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
