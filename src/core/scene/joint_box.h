// Bounds for a skinned mesh in any pose, without skinning its vertices. A skinned vertex is a
// weighted mean of the positions that its joints would each give it. So each joint keeps a box
// around the vertices that it moves, and the bounds of those boxes, transformed, contain the mesh.
#pragma once

#include "core/scene/skin.h"

// The size of a pose's morph weights, which limits how far they can move a vertex.
typedef struct {
    float most, sum; // the largest of the weights' magnitudes, and their sum
} MorphStrength;

typedef struct JointBox {
    uint32_t joint;
    Bounds bounds; // of the vertices that the joint moves, in the bind pose
    // The furthest that morph targets of weight 1 move any one of those vertices along an axis: for
    // a single target, and for all targets together.
    float morph_max, morph_sum;
} JointBox;

#define JOINT_BOX_EMPTY(index) ((JointBox){.joint = (index), .bounds = BOUNDS_EMPTY})

// Returns the box of a single vertex. The caller sets its `joint`.
JointBox joint_box_of_vertex(const Skin *skin, uint32_t vertex, const float position[3]);
// Grows `box` to include `other`.
void joint_box_add(JointBox *box, const JointBox *other);
// Returns the box's bounds, grown by as much as morph targets of that strength can move a vertex.
Bounds joint_box_morphed(const JointBox *box, MorphStrength strength);
MorphStrength morph_strength(const Skin *skin, const Pose *pose);
// Returns mesh-space bounds that contain every posed vertex of the boxes, even after rounding.
Bounds joint_boxes_posed(const JointBox *boxes, uint32_t count, const Pose *pose,
                         MorphStrength strength);
// Returns joint_boxes_posed for all of a skin's joints.
Bounds skin_bounds(const Skin *skin, const Pose *pose);
