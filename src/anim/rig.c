#include "anim/rig.h"

Rig *rig_create(Skeleton *skeleton, const Transform *root) {
    Rig *rig = calloc(1, sizeof *rig);
    if (rig)
        *rig = (Rig){.references = 1, .skeleton = skeleton_retain(skeleton), .root = *root};
    return rig;
}

Rig *rig_retain(Rig *rig) {
    rig->references++;
    return rig;
}

void rig_release(Rig *rig) {
    if (!rig || --rig->references)
        return;
    skeleton_release(rig->skeleton);
    ARRAY_FREE(&rig->joints);
    free(rig);
}

void rig_skinning_matrices(const Rig *rig, Transform *nodes, Transform *joints) {
    skeleton_to_model_space(rig->skeleton, &rig->root, nodes);
    for (size_t i = 0; i < rig->joints.count; i++) {
        const Joint *joint = &rig->joints.items[i];
        joints[i] = joint->node == NO_INDEX
                        ? TRANSFORM_IDENTITY
                        : transform_product(&nodes[joint->node], &joint->inverse_bind);
    }
}
