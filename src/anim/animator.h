// Which clip each entity plays. A pose is a function of the tick, and is worked out only when the
// scene asks for it, so time passing costs nothing but for fades. Where a function takes an
// animator, NULL is one with no clips.
#pragma once

#include "anim/pose_cache.h"
#include "core/scene/scene.h"

// What a kind has to play. Zeroed, it has no clips.
typedef struct {
    Skeleton *skeleton;   // one reference
    PoseCache pose_cache; // with no rig if its clips move nothing
    uint32_t idle, walk;  // or NO_CLIP
    uint32_t still_mesh, rigged_mesh;
} KindAnimation;

typedef struct {
    uint32_t kind, phase, idle;
    uint32_t clip, old_clip;
    uint64_t fade_end; // the tick
    bool is_walking, is_fading;
} AnimationState;

typedef struct Animator {
    ARRAY(KindAnimation) kinds;   // by kind
    ARRAY(AnimationState) states; // by slot; those of kinds with no role are not filled in
    SlotList fading;              // with room for all
    uint64_t tick;
} Animator;

#define OWN_PHASE UINT32_MAX

// These two fail only for want of memory. The first makes the animator if there is none. It takes
// `role`'s clips and meshes; `rig` is NULL if they move nothing.
bool animator_add_kind(Animator **animator, Scene *scene, uint32_t kind,
                       KindAnimation kind_animation, Rig *rig);
// For an entity whose kind has a role. With NO_CLIP it takes that role's idle.
bool animator_add_entity(Animator *animator, Scene *scene, Slot slot, uint32_t idle,
                         uint32_t phase);
void animator_free(Animator *animator);

// NULL if the kind's model has no clips.
const Skeleton *animator_skeleton(const Animator *animator, uint32_t kind);
void animator_advance(Animator *animator, Scene *scene, uint64_t ticks);
void animator_set_walking(Animator *animator, Scene *scene, Slot slot, bool is_walking);
// Its idle clip becomes the next that can be played, or the one before.
void animator_step_clip(Animator *animator, Scene *scene, Slot slot, bool backwards);

// An entity as it stands about, whatever it is doing now.
typedef struct {
    const Mesh *mesh; // in its default pose
    Bounds bounds;    // in the mesh's space, of its kind's idle clip if there is one
    bool is_rigged;
} Standing;

Standing animator_standing(Animator *animator, const Scene *scene, Slot slot);
// One of `count` poses that show what a rigged mesh can do: its default, and then moments of its
// clips. False for any other mesh. It lasts as the scene's poses do.
bool animator_trial_pose(Animator *animator, uint32_t mesh, uint32_t index, uint32_t count,
                         Pose *pose);

// Its clip is NO_CLIP for an entity that plays none.
ClipTime animator_clip_time(const Animator *animator, const Scene *scene, Slot slot);
// Whether the next tick may pose it otherwise.
bool animator_moves(const Animator *animator, const Scene *scene, Slot slot);
