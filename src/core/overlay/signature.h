// Signatures: 64-bit hashes of all that decides how something is drawn. Where one is the same as in
// the last frame, so are the pixels.
#pragma once

#include "core/scene/scene.h"

#include <string.h>

static inline uint64_t signature_add(uint64_t signature, uint64_t value) {
    signature = (signature ^ value) * 0x9E3779B97F4A7C15u;
    return signature ^ signature >> 32;
}

// `count` must be a multiple of 4, and the bytes must hold no padding.
static inline uint64_t signature_add_bytes(uint64_t signature, const void *bytes, size_t count) {
    const unsigned char *next = bytes;
    uint64_t value = 0;
    for (; count >= sizeof value; count -= sizeof value, next += sizeof value) {
        memcpy(&value, next, sizeof value);
        signature = signature_add(signature, value);
    }
    if (count)
        memcpy(&value, next, sizeof(uint32_t));
    return signature_add(signature, value);
}

// Returns the signature of an entity's shape and place, when it is drawn with `mesh`.
static inline uint64_t entity_signature(const Scene *scene, Slot slot, const Mesh *mesh) {
    uint64_t signature =
        signature_add(signature_add(slot + 1ul, mesh->version), scene_tie_key(scene, slot));
    signature = signature_add_bytes(signature, &scene->transforms[slot], sizeof(Transform));
    if (!scene->entities[slot].posed)
        return signature;
    Pose pose = scene_pose_of(scene, slot);
    signature =
        signature_add_bytes(signature, pose.joints, mesh->skin.joint_count * sizeof *pose.joints);
    return signature_add_bytes(signature, pose.weights,
                               mesh->skin.target_count * sizeof *pose.weights);
}
