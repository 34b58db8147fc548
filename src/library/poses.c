#include "library/poses.h"

#include "core/base/assertion.h"
#include "library/matrices.h"

#include <string.h>

static StoredPose *make_room_for_pose(Poses *poses, Scene *scene, Slot slot) {
    if (!ARRAY_RESERVE(&poses->stored, slot + 1ul) || !scene_allow_posing(scene, scene->poser))
        return NULL;
    while (poses->stored.count <= slot)
        poses->stored.items[poses->stored.count++] = (StoredPose){0};
    return &poses->stored.items[slot];
}

static StoredPose *make_room_for_joints(Poses *poses, Scene *scene, Slot slot, uint32_t count) {
    StoredPose *stored = make_room_for_pose(poses, scene, slot);
    if (!stored || (stored->count != count + 1 && !BLOCK_RESIZE(stored->joints, count + 1ul)))
        return NULL;
    stored->count = count + 1;
    stored->joints[0] = TRANSFORM_IDENTITY;
    return stored;
}

static void take_bind_pose(StoredPose *stored) {
    for (uint32_t i = 1; i < stored->count; i++)
        stored->joints[i] = TRANSFORM_IDENTITY;
}

bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count) {
    ASSERT(count > 0 && count <= poses->incoming.capacity);
    StoredPose *stored = make_room_for_joints(poses, scene, slot, count);
    if (!stored)
        return false;
    stored->is_on_demand = false;
    memcpy(stored->joints + 1, poses->incoming.items, count * sizeof *stored->joints);
    return true;
}

bool poses_set_on_demand(Poses *poses, Scene *scene, Slot slot, uint32_t count,
                         const Bounds *promised) {
    // A new box alone does not make the poser's last answer stale.
    bool keeps_answer =
        poses_find(poses, slot)->is_on_demand && poses_find(poses, slot)->count == count + 1;
    StoredPose *stored = make_room_for_joints(poses, scene, slot, count);
    if (!stored)
        return false;
    stored->is_on_demand = true;
    stored->promised = *promised;
    if (!keeps_answer) {
        stored->asked_version = 0;
        take_bind_pose(stored);
    }
    return true;
}

bool poses_set_weights(Poses *poses, Scene *scene, Slot slot, const float *weights,
                       uint32_t count) {
    if (!count && !poses_find(poses, slot)->weight_count)
        return true;
    StoredPose *stored = make_room_for_pose(poses, scene, slot);
    if (!stored || (count > stored->weight_count && !BLOCK_RESIZE(stored->weights, count)))
        return false;
    stored->weight_count = count;
    if (count)
        memcpy(stored->weights, weights, count * sizeof *weights);
    return true;
}

bool poses_allow_skin(Poses *poses, uint32_t joint_count, uint32_t target_count) {
    if (!ARRAY_RESERVE(&poses->identities, joint_count) ||
        !ARRAY_RESERVE(&poses->zeros, target_count))
        return false;
    while (poses->identities.count < joint_count)
        poses->identities.items[poses->identities.count++] = TRANSFORM_IDENTITY;
    while (poses->zeros.count < target_count)
        poses->zeros.items[poses->zeros.count++] = 0;
    return true;
}

const StoredPose *poses_find(const Poses *poses, Slot slot) {
    static const StoredPose none = {0};
    return slot < poses->stored.count ? &poses->stored.items[slot] : &none;
}

const StoredPose *poses_find_joints(const Poses *poses, const Scene *scene, Slot slot) {
    while (!poses_find(poses, slot)->count && scene->entities[slot].is_attached)
        slot = scene->hierarchy[slot].owner;
    return poses_find(poses, slot);
}

Pose poses_of(const Poses *poses, const Scene *scene, Slot slot) {
    const Skin *skin = &scene_mesh_of(scene, slot)->skin;
    if (!skin->joint_count)
        return (Pose){0};
    const StoredPose *own = poses_find(poses, slot),
                     *jointed = poses_find_joints(poses, scene, slot);
    bool has_joints = jointed->count >= skin->joint_count,
         has_weights = skin->target_count && own->weight_count >= skin->target_count;
    if (!has_joints && !has_weights)
        return (Pose){0};
    return (Pose){has_joints ? jointed->joints : poses->identities.items,
                  has_weights ? own->weights : poses->zeros.items, 0};
}

void poses_ask(Poses *poses, const Scene *scene, Slot slot, PicketEntity entity) {
    if (!poses_find(poses, slot)->is_on_demand ||
        poses->stored.items[slot].asked_version == scene->pose_version + 1)
        return;
    StoredPose *stored = &poses->stored.items[slot];
    stored->asked_version = scene->pose_version + 1;
    poses->is_asking = true;
    const float *matrices = poses->poser ? poses->poser(poses->poser_context, entity) : NULL;
    poses->is_asking = false;
    if (!matrices || transforms_from_matrices(matrices, stored->count - 1, stored->joints + 1) <
                         stored->count - 1)
        take_bind_pose(stored);
}

void poses_forget(Poses *poses, Slot slot, bool weights_too) {
    if (slot >= poses->stored.count)
        return;
    StoredPose *stored = &poses->stored.items[slot];
    free(stored->joints);
    if (weights_too)
        free(stored->weights);
    *stored = weights_too
                  ? (StoredPose){0}
                  : (StoredPose){.weights = stored->weights, .weight_count = stored->weight_count};
}

void poses_free(Poses *poses) {
    for (Slot slot = 0; slot < poses->stored.count; slot++)
        poses_forget(poses, slot, true);
    ARRAY_FREE(&poses->stored);
    ARRAY_FREE(&poses->incoming);
    ARRAY_FREE(&poses->identities);
    ARRAY_FREE(&poses->zeros);
}
