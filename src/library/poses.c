#include "library/poses.h"

#include <string.h>

static Pose pose_of(void *context, Slot slot) {
    return (Pose){.joints = ((const Poses *)context)->held.items[slot].joints};
}

bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count) {
    if (!ARRAY_RESERVE(&poses->held, slot + 1ul) ||
        !scene_allow_posing(scene, (Poser){pose_of, poses}))
        return false;
    while (poses->held.count <= slot)
        poses->held.items[poses->held.count++] = (HeldPose){0};
    HeldPose *held = &poses->held.items[slot];
    if (held->count != count + 1 && !BLOCK_RESIZE(held->joints, count + 1ul))
        return false;
    held->count = count + 1;
    held->joints[0] = TRANSFORM_IDENTITY;
    memcpy(held->joints + 1, poses->incoming.items, count * sizeof *held->joints);
    return true;
}

void poses_refit(Poses *poses, Scene *scene, Slot slot) {
    const Skin *skin = &scene_mesh_of(scene, slot)->skin;
    if (!skin->joint_count || slot >= poses->held.count ||
        poses->held.items[slot].count < skin->joint_count) {
        scene_set_mesh(scene, slot, scene->entities[slot].mesh);
        return;
    }
    Pose pose = pose_of(poses, slot);
    Bounds reach = skin_bounds(skin, &pose);
    scene_pose_within(scene, slot, &reach);
}

void poses_forget(Poses *poses, Slot slot) {
    if (slot >= poses->held.count)
        return;
    free(poses->held.items[slot].joints);
    poses->held.items[slot] = (HeldPose){0};
}

void poses_free(Poses *poses) {
    for (Slot slot = 0; slot < poses->held.count; slot++)
        poses_forget(poses, slot);
    ARRAY_FREE(&poses->held);
    ARRAY_FREE(&poses->incoming);
}
