// The skin and pose functions of picket.h. The host's joint 0 is joint 1 here; see poses.h.
#include "library/matrices.h"
#include "library/world.h"

#include "core/base/limit.h"

// The host's joint indices, in 16 or 8 bits. The other pointer is NULL.
typedef struct {
    const uint16_t *wide;
    const uint8_t *narrow;
} JointArray;

static PicketStatus read_influences(PicketWorld *world, Skin *skin, uint32_t vertex_count,
                                    JointArray joints, const float *weights) {
    for (size_t i = 0; i < (size_t)vertex_count * JOINTS_PER_VERTEX; i++) {
        size_t vertex = i / JOINTS_PER_VERTEX;
        uint32_t joint = joints.wide ? joints.wide[i] : joints.narrow[i];
        if (!(weights[i] >= 0 && isfinite(weights[i])))
            return BAD_ARGUMENT(world, "a weight of vertex %zu is negative or not finite", vertex);
        if (weights[i] > 0 && joint + 1 >= skin->joint_count)
            return BAD_ARGUMENT(world, "vertex %zu has joint %u, and there are %u", vertex, joint,
                                skin->joint_count - 1);
        influence_add(&skin->influences[vertex], (uint16_t)(joint + 1), weights[i]);
    }
    for (uint32_t i = 0; i < vertex_count; i++)
        if (!influence_normalize(&skin->influences[i]))
            skin->influences[i].weights[0] = 1;
    return PICKET_OK;
}

static PicketStatus set_skin(PicketWorld *world, PicketMesh id, JointArray joints,
                             const float *weights, size_t joint_count) {
    uint32_t index = 0;
    if (!(joints.wide || joints.narrow) || !weights || !joint_count)
        return BAD_ARGUMENT(world, "a skin needs joints, weights and at least one joint");
    if (joint_count > LIMIT_JOINTS)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the skin is past the limit of " LIMIT_JOINTS_TEXT);
    TRY(world_find_deformable(world, id, &index));
    if (!poses_allow_skin(&world->poses, (uint32_t)joint_count + 1, 0))
        return NO_MEMORY(world);
    Mesh *mesh = world->scene.meshes.items[index];
    Skin skin = {.influences = calloc(mesh->vertex_count, sizeof(Influence)),
                 .boxes = calloc(joint_count + 1, sizeof(JointBox)),
                 .joint_count = (uint32_t)joint_count + 1};
    PicketStatus status = skin.influences && skin.boxes
                              ? read_influences(world, &skin, mesh->vertex_count, joints, weights)
                              : NO_MEMORY(world);
    if (status == PICKET_OK) {
        skin_swap_joints(&mesh->skin, &skin);
        world_note_new_skin(world, index);
    }
    skin_free(&skin);
    return status;
}

PicketStatus picket_mesh_set_skin(PicketWorld *world, PicketMesh mesh, const uint16_t *joints,
                                  const float *weights, size_t joint_count) {
    return set_skin(world, mesh, (JointArray){.wide = joints}, weights, joint_count);
}

PicketStatus picket_mesh_set_skin_8(PicketWorld *world, PicketMesh mesh, const uint8_t *joints,
                                    const float *weights, size_t joint_count) {
    return set_skin(world, mesh, (JointArray){.narrow = joints}, weights, joint_count);
}

static PicketStatus check_joint_count(PicketWorld *world, Slot slot, size_t count) {
    uint32_t own = scene_mesh_of(&world->scene, slot)->skin.joint_count;
    if (own && count < own - 1)
        return BAD_ARGUMENT(world, "the pose has %zu joints, and the skin has %u", count, own - 1);
    if (count > LIMIT_JOINTS)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the pose is past the limit of " LIMIT_JOINTS_TEXT);
    return PICKET_OK;
}

static PicketStatus read_pose(PicketWorld *world, Slot slot, const float *matrices, size_t count) {
    const Attachments *attachments = &world->attachments;
    bool has_attached =
        slot < attachments->members.count && attachments->members.items[slot].attached_count;
    if (scene_mesh_of(&world->scene, slot)->skin.joint_count < 2 && !has_attached)
        return BAD_ARGUMENT(world, "its mesh has no skin; picket_mesh_set_skin comes first");
    if (!matrices)
        return BAD_ARGUMENT(world, "the pose has 0 joints: its matrices are NULL");
    TRY(check_joint_count(world, slot, count));
    if (!ARRAY_RESERVE(&world->poses.incoming, count))
        return NO_MEMORY(world);
    size_t valid = transforms_from_matrices(matrices, count, world->poses.incoming.items);
    if (valid < count)
        return BAD_ARGUMENT(world, "the matrix of joint %zu is not " MATRIX_RULES, valid);
    return poses_set(&world->poses, &world->scene, slot, (uint32_t)count) ? PICKET_OK
                                                                          : NO_MEMORY(world);
}

PicketStatus picket_entity_set_pose(PicketWorld *world, PicketEntity entity, const float *matrices,
                                    size_t joint_count) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    if (joint_count)
        TRY(read_pose(world, slot, matrices, joint_count));
    else
        poses_forget(&world->poses, slot, false);
    placing_refresh(world, slot);
    return PICKET_OK;
}

PicketStatus picket_world_set_poser(PicketWorld *world, PicketPoser poser, void *context) {
    TRY(world_enter(world));
    world->scene.pose_version +=
        poser != world->poses.poser || context != world->poses.poser_context;
    world->poses.poser = poser;
    world->poses.poser_context = context;
    return PICKET_OK;
}

PicketStatus picket_world_poses_changed(PicketWorld *world) {
    TRY(world_enter(world));
    world->scene.pose_version++;
    return PICKET_OK;
}

static PicketStatus read_box(PicketWorld *world, const float low[3], const float high[3],
                             Bounds *box) {
    for (int axis = 0; axis < 3; axis++) {
        if (!low || !high ||
            !(-LIMIT_MAGNITUDE <= low[axis] && low[axis] <= high[axis] &&
              high[axis] <= LIMIT_MAGNITUDE))
            return BAD_ARGUMENT(
                world, "the box needs a low corner and a high one, finite and at most 1,000,000");
        box->low[axis] = low[axis];
        box->high[axis] = high[axis];
    }
    return PICKET_OK;
}

PicketStatus picket_entity_pose_on_demand(PicketWorld *world, PicketEntity entity,
                                          size_t joint_count, const float low[3],
                                          const float high[3]) {
    Slot slot = NO_SLOT;
    Bounds box;
    if (!joint_count)
        return picket_entity_set_pose(world, entity, NULL, 0);
    TRY(world_find(world, entity, &slot));
    TRY(read_box(world, low, high, &box));
    TRY(check_joint_count(world, slot, joint_count));
    if (!placing_reserve(world, slot) ||
        !poses_set_on_demand(&world->poses, &world->scene, slot, (uint32_t)joint_count, &box))
        return NO_MEMORY(world);
    placing_refresh(world, slot);
    return PICKET_OK;
}
