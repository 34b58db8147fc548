// The joint matrices and morph weights that a host has given its entities, or gives on demand
// through its PicketPoser. A zeroed Poses holds none.
#pragma once

#include "core/scene/scene.h"
#include "library/picket.h"

typedef struct {
    Transform *joints; // the identity, for vertices with no weights; then the host's joints
    float *weights;    // of morph targets
    uint32_t count;    // of `joints`, with the identity; 0 if the entity has no pose
    uint32_t weight_count;
    bool is_on_demand;
    uint64_t asked_version; // on demand: the scene's pose_version plus 1 when it was last asked for
    Bounds promised;        // on demand: the host's box around the entity and its attached parts
} StoredPose;

typedef struct {
    ARRAY(StoredPose) stored;  // by slot, up to the last that has had a pose
    ARRAY(Transform) incoming; // scratch, where a new pose is checked before poses_set stores it
    // For an entity that has joints but no weights, or the reverse; enough for any mesh.
    ARRAY(Transform) identities;
    ARRAY(float) zeros;
    PicketPoser poser;
    void *poser_context;
    bool is_asking; // the host's poser is running
} Poses;

// These four return false, changing nothing, if memory runs out.
//
// Stores the first `count` matrices of `incoming` as an entity's pose.
bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count);
bool poses_set_on_demand(Poses *poses, Scene *scene, Slot slot, uint32_t count,
                         const Bounds *promised);
bool poses_set_weights(Poses *poses, Scene *scene, Slot slot, const float *weights, uint32_t count);
// Call this before giving a mesh a skin of that size.
bool poses_allow_skin(Poses *poses, uint32_t joint_count, uint32_t target_count);

// Returns an entity's own pose, which is empty if it has none.
const StoredPose *poses_find(const Poses *poses, Slot slot);
// Returns the pose whose joints an entity uses: its own or, if it is attached and has none, its
// owner's.
const StoredPose *poses_find_joints(const Poses *poses, const Scene *scene, Slot slot);
// Returns what moves an entity's mesh. The joints are NULL if nothing does: the mesh is rigid, or
// has more joints than the pose has and more morph targets than there are weights.
Pose poses_of(const Poses *poses, const Scene *scene, Slot slot);
// Asks the poser about an entity that is posed on demand, unless its answer is still good.
void poses_ask(Poses *poses, const Scene *scene, Slot slot, PicketEntity entity);

// Frees an entity's joints, or with `weights_too` all that it has here.
void poses_forget(Poses *poses, Slot slot, bool weights_too);
void poses_free(Poses *poses);
