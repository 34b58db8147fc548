// Root motion: the way that a clip carries the whole body along the ground, from one moment to
// another. Finds it, and takes it out of a pose.
#pragma once

#include "anim/local_pose.h"
#include "model/model.h"

// A zeroed RootMotion is safe to free.
typedef struct {
    const Skeleton *skeleton;
    Transform root;   // places the model, with Y up
    Vec3 travel;      // in the space of `root`; its y is 0
    bool *is_carrier; // by node: one of the topmost that travel with the body
    Transform *nodes; // scratch
} RootMotion;

// Measures the travel between two poses of the model, which must outlive `motion`. Returns false if
// memory runs out; free `motion` either way.
bool root_motion_find(RootMotion *motion, const Model *model, const Transform *root,
                      const LocalPose *start, const LocalPose *end);
// Moves the body back by `share` of the travel.
void root_motion_take_out(RootMotion *motion, LocalPose *pose, double share);
void root_motion_free(RootMotion *motion);

// Gives the travel of one of the model's own clips, over all of it. Returns false if memory runs
// out.
bool root_motion_of_clip(const Model *model, const Transform *root, uint32_t clip, Vec3 *travel);
