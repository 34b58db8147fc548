#include "library/poses.h"

#include "core/base/assertion.h"

#include <string.h>

static Pose pose_of(void *context, Slot slot) {
    ASSERT(slot < ((const Poses *)context)->stored.count);
    return (Pose){.joints = ((const Poses *)context)->stored.items[slot].joints};
}

bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count) {
    ASSERT(count > 0 && count <= poses->incoming.capacity);
    if (!ARRAY_RESERVE(&poses->stored, slot + 1ul) ||
        !scene_allow_posing(scene, (Poser){pose_of, poses}))
        return false;
    while (poses->stored.count <= slot)
        poses->stored.items[poses->stored.count++] = (StoredPose){0};
    StoredPose *stored = &poses->stored.items[slot];
    if (stored->count != count + 1 && !BLOCK_RESIZE(stored->joints, count + 1ul))
        return false;
    stored->count = count + 1;
    stored->joints[0] = TRANSFORM_IDENTITY;
    memcpy(stored->joints + 1, poses->incoming.items, count * sizeof *stored->joints);
    return true;
}

void poses_refit(Poses *poses, Scene *scene, Slot slot) {
    const Skin *skin = &scene_mesh_of(scene, slot)->skin;
    if (!skin->joint_count || slot >= poses->stored.count ||
        poses->stored.items[slot].count < skin->joint_count) {
        scene_set_mesh(scene, slot, scene->entities[slot].mesh);
        return;
    }
    Pose pose = pose_of(poses, slot);
    Bounds reach = skin_bounds(skin, &pose);
    scene_set_pose_bounds(scene, slot, &reach);
}

void poses_forget(Poses *poses, Slot slot) {
    if (slot >= poses->stored.count)
        return;
    free(poses->stored.items[slot].joints);
    poses->stored.items[slot] = (StoredPose){0};
}

void poses_free(Poses *poses) {
    for (Slot slot = 0; slot < poses->stored.count; slot++)
        poses_forget(poses, slot);
    ARRAY_FREE(&poses->stored);
    ARRAY_FREE(&poses->incoming);
}
