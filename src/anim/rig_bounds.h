// Conservative bounds for a skinned mesh, from the lengths of its bones. They hold however the
// joints rotate, so no pose need be evaluated.
#pragma once

#include "anim/rig.h"
#include "core/scene/mesh.h"

// Scratch space for one node.
typedef struct {
    double translation, stretch; // the largest offset and scale, relative to its parent
    double radius; // of all that moves with the node, in its space; negative if nothing does
} NodeExtent;

// Returns bounds, in the mesh's space, for any frame of two clips and any blend of those frames.
// Either clip may be NO_CLIP. `nodes` is scratch space, with an element for each node.
Bounds rig_bounds(const Rig *rig, const Mesh *mesh, const uint32_t clips[2], NodeExtent *nodes);
