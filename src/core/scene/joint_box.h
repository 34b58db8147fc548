// Bounds for a posed mesh without posing its vertices. A skinned vertex lies among the places that
// its joints would each take it to, so each joint's vertices are boxed and the boxes are moved.
#pragma once

#include "core/scene/skin.h"

// How far a pose's morph weights go.
typedef struct {
    float most, sum; // of their magnitudes
} MorphStrength;

typedef struct JointBox {
    uint32_t joint;
    Bounds bounds;              // of vertices that it moves, as the mesh has them
    float morph_max, morph_sum; // along any axis, for any one vertex: of one target, and of all
} JointBox;

#define JOINT_BOX_EMPTY(index) ((JointBox){.joint = (index), .bounds = BOUNDS_EMPTY})

// One vertex alone, with no joint named yet.
JointBox joint_box_of_vertex(const Skin *skin, uint32_t vertex, const float position[3]);
void joint_box_add(JointBox *box, const JointBox *other);
// Its bounds, with room for the morph targets.
Bounds joint_box_morphed(const JointBox *box, MorphStrength strength);
MorphStrength morph_strength(const Skin *skin, const Pose *pose);
// Holds every posed vertex of those boxes, whatever the rounding.
Bounds joint_boxes_posed(const JointBox *boxes, uint32_t count, const Pose *pose,
                         MorphStrength strength);
// The same for a whole skin.
Bounds skin_bounds(const Skin *skin, const Pose *pose);
