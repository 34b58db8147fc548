// The morph target functions of picket.h. The core morphs only skinned meshes, so a rigid mesh gets
// a skin in which every vertex follows joint 0, the identity; see poses.h.
#include "library/world.h"

#include "core/base/limit.h"

#define LIMIT_DELTAS 60000000u

// The host's offsets, which are dense: every target has one for every vertex.
typedef struct {
    const float *const *offsets;
    size_t stride;
    uint32_t target_count, vertex_count;
} HostTargets;

static bool is_zero_offset(const float offset[3]) {
    return offset[0] == 0 && offset[1] == 0 && offset[2] == 0;
}

// Checks every offset, and counts those that are not zero, since only they are kept.
static PicketStatus count_deltas(PicketWorld *world, const HostTargets *targets, size_t *count) {
    for (uint32_t target = 0; target < targets->target_count; target++) {
        if (!targets->offsets[target])
            return BAD_ARGUMENT(world, "the offsets of morph target %u are NULL", target);
        for (uint32_t vertex = 0; vertex < targets->vertex_count; vertex++) {
            float offset[3];
            if (!read_in_range(targets->offsets[target], targets->stride, vertex, offset, 3))
                return BAD_ARGUMENT(world, "in morph target %u, " BAD_VERTEX, target, vertex);
            if (!is_zero_offset(offset) && ++*count > LIMIT_DELTAS)
                return FAILURE(world, PICKET_ERROR_LIMIT,
                               "the morph targets are past the limit of 60,000,000 offsets");
        }
    }
    return PICKET_OK;
}

static void copy_deltas(const HostTargets *targets, Skin *skin) {
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < targets->vertex_count; vertex++) {
        skin->delta_starts[vertex] = count;
        for (uint32_t target = 0; target < targets->target_count; target++) {
            MorphDelta delta = {.target = target};
            read_in_range(targets->offsets[target], targets->stride, vertex, delta.position, 3);
            if (!is_zero_offset(delta.position))
                skin->deltas[count++] = delta;
        }
    }
    skin->delta_starts[targets->vertex_count] = count;
}

static bool make_identity_skin(Skin *skin, uint32_t vertex_count) {
    skin->joint_count = 1;
    skin->influences = calloc(vertex_count, sizeof *skin->influences);
    skin->boxes = calloc(1, sizeof *skin->boxes);
    for (uint32_t i = 0; skin->influences && i < vertex_count; i++)
        skin->influences[i].weights[0] = 1;
    return skin->influences && skin->boxes;
}

// Fills in a skin's morph targets, and gives it joints only if the mesh has none of its own.
static PicketStatus read_targets(PicketWorld *world, const HostTargets *targets, bool has_joints,
                                 Skin *skin) {
    size_t count = 0;
    if (!targets->target_count)
        return PICKET_OK;
    TRY(count_deltas(world, targets, &count));
    skin->target_count = targets->target_count;
    if (!poses_allow_skin(&world->poses, 1, targets->target_count) ||
        !BLOCK_RESIZE(skin->delta_starts, targets->vertex_count + 1ul) ||
        !BLOCK_RESIZE(skin->deltas, count + 1) ||
        !(has_joints || make_identity_skin(skin, targets->vertex_count)))
        return NO_MEMORY(world);
    copy_deltas(targets, skin);
    return PICKET_OK;
}

PicketStatus picket_mesh_set_morph_targets(PicketWorld *world, PicketMesh mesh,
                                           const float *const *offsets, size_t stride,
                                           size_t target_count) {
    uint32_t index = 0;
    TRY(world_find_deformable(world, mesh, &index));
    if (target_count && !offsets)
        return BAD_ARGUMENT(world, "the list of morph targets is NULL");
    if (target_count > LIMIT_MORPH_TARGETS)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the mesh is past the limit of " LIMIT_MORPH_TARGETS_TEXT);
    Mesh *own = world->scene.meshes.items[index];
    HostTargets targets = {offsets, stride, (uint32_t)target_count, own->vertex_count};
    bool has_joints = own->skin.joint_count > 1;
    Skin skin = {0};
    PicketStatus status = read_targets(world, &targets, has_joints, &skin);
    if (status == PICKET_OK) {
        if (!has_joints)
            skin_swap_joints(&own->skin, &skin);
        skin_swap_morphs(&own->skin, &skin);
        world_note_new_skin(world, index);
    }
    skin_free(&skin);
    return status;
}

static PicketStatus check_weights(PicketWorld *world, Slot slot, const float *weights,
                                  size_t count) {
    uint32_t target_count = scene_mesh_of(&world->scene, slot)->skin.target_count;
    if (!target_count)
        return BAD_ARGUMENT(
            world, "its mesh has no morph targets; picket_mesh_set_morph_targets comes first");
    if (!weights || count < target_count)
        return BAD_ARGUMENT(world, "there are %zu weights, and the mesh has %u morph targets",
                            weights ? count : 0, target_count);
    if (count > LIMIT_MORPH_TARGETS)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the weights are past the limit of " LIMIT_MORPH_TARGETS_TEXT);
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(weights[i]) <= LIMIT_MAGNITUDE))
            return BAD_ARGUMENT(
                world, "weight %zu is not finite, or is past the limit of " LIMIT_MAGNITUDE_TEXT,
                i);
    return PICKET_OK;
}

PicketStatus picket_entity_set_morph_weights(PicketWorld *world, PicketEntity entity,
                                             const float *weights, size_t count) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    if (count)
        TRY(check_weights(world, slot, weights, count));
    if (!poses_set_weights(&world->poses, &world->scene, slot, weights, (uint32_t)count))
        return NO_MEMORY(world);
    placing_refresh(world, slot);
    return PICKET_OK;
}
