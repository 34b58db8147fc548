// Retargeting: poses a model as a clip from another file poses that file's own nodes. The two may
// differ in their units, in the nodes above and between their joints, and in their joints' axes.
#pragma once

#include "anim/local_pose.h"
#include "model/clips/rig_likeness.h"

// How one of the model's nodes follows one of the file's.
typedef struct {
    uint32_t source; // NO_INDEX if it follows none
    uint32_t anchor; // the nearest ancestor that follows one, or NO_INDEX
    unsigned paths;  // the bit 1 << Path for each that it takes
    // The node's matrix is before * (its source's, relative to its anchor's source) * after. If
    // `is_direct`, the source's own TRS is copied instead, with the two factors.
    bool is_direct;
    Transform before, after;
    double translation_factor, scale_factor;
} NodeLink;

// A zeroed Retarget is safe to free.
typedef struct {
    const Model *model, *file;
    NodeLink *links; // by the model's node
    RigLikeness likeness;
    size_t moving,
        lost; // the file's nodes that the clip moves, and those of them that nothing follows
    Transform *file_nodes; // scratch
} Retarget;

// Links the nodes for one of the file's clips. Both models must outlive `retarget`. Fails if the
// clip would move nothing, or if memory runs out; free `retarget` either way.
bool retarget_init(Retarget *retarget, const Model *model, const Model *file, uint32_t clip,
                   Error *error);
// Sets `pose`, of the model, from `file_pose`.
void retarget_pose(Retarget *retarget, const LocalPose *file_pose, LocalPose *pose);
void retarget_free(Retarget *retarget);
