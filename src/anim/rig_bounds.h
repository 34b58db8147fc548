// Bounds for a rigged mesh that hold however its joints turn: from the lengths of its bones.
#pragma once

#include "anim/rig.h"
#include "core/scene/mesh.h"

// Scratch, by node.
typedef struct {
    double translation, stretch; // the most, in its parent
    double radius;               // of all that hangs on it, in its own space; negative for nothing
} NodeExtent;

// For any moment of two clips, and any mix of those. Either may be NO_CLIP.
Bounds rig_bounds(const Rig *rig, const Mesh *mesh, const uint32_t clips[2], NodeExtent *nodes);
