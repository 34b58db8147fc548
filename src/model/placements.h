// The first step of flattening a model into a mesh: lists the primitives that are drawn, each with
// the transform to bake into it and the joints that move it, and builds the rig of those joints.
#pragma once

#include "model/model.h"

// How a kind adapts its model.
typedef struct {
    Transform root;     // applied to the whole model
    const bool *hidden; // by node: leave it and its descendants out. May be NULL
    Skeleton *skeleton; // a copy of the model's with other clips, or NULL for its own
} Fit;

// One primitive, as one node or one instance places it.
typedef struct {
    const Primitive *primitive;
    uint32_t node;
    Transform baked;      // applied to its vertices when the mesh is built
    uint32_t joint;       // the rig's joint for vertices that have no skinning weights
    uint32_t first_joint; // where its skin starts among the rig's joints, or NO_INDEX
    int8_t handedness;    // as in Material
    uint64_t sort_key;
} Placement;

// A zeroed Placements is empty.
typedef struct {
    ARRAY(Placement) list; // sorted by material, with the see-through ones last
    Rig *rig;              // holds one reference
    bool needs_skin;       // some primitive has joints or morph targets, or a clip moves it
} Placements;

// Lists the placements of a validated model, which must outlive them. Fails past the limit on
// joints, for overlapping skins, or if memory runs out. Free the placements either way.
bool placements_find(Placements *placements, const Model *model, const Fit *fit, Error *error);
void placements_free(Placements *placements);
