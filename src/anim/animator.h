// Animation playback: which clip each entity plays, and the cross-fade when it changes clip. Every
// clip loops, at one frame per tick. A cross-fade lasts FADE_TICKS; local_pose_blend mixes the
// poses.
//
// A pose is a function of the tick, and is evaluated only when the scene asks for it, so a tick
// costs nothing but for the entities that are cross-fading. A level with no clips has a NULL
// Animator, which every function accepts except animator_add_entity.
#pragma once

#include "anim/pose_cache.h"
#include "core/scene/scene.h"

// The clips and meshes of one kind of entity. Zeroed, the kind has no clips.
typedef struct {
    Skeleton *skeleton;               // holds one reference
    PoseCache pose_cache;             // its rig is NULL if the clips move nothing
    uint32_t idle, walk;              // clip indices, or NO_CLIP
    uint32_t still_mesh, rigged_mesh; // indices of the scene's meshes: unposed, and skinned
} KindAnimation;

// What one entity is playing.
typedef struct {
    uint32_t kind;
    uint32_t phase;          // ticks added to the clock, so that entities do not move in step
    uint32_t idle;           // the clip to play when not walking, or NO_CLIP
    uint32_t clip, old_clip; // the clip playing, and the one fading out; either may be NO_CLIP
    uint64_t fade_end;       // the tick at which the cross-fade is over
    bool is_walking, is_fading;
} AnimationState;

typedef struct Animator {
    ARRAY(KindAnimation) kinds;   // by kind
    ARRAY(AnimationState) states; // by slot; not filled in where the kind has no clips
    SlotList fading;              // entities in a cross-fade; has capacity for every slot
    uint64_t tick;
} Animator;

// Pass this as `phase` to have one derived from the entity's slot, so that units do not move in
// step.
#define STAGGERED_PHASE UINT32_MAX

// Registers a kind's clips and meshes, and creates *animator if it is NULL. Retains the skeleton
// and `rig`, which is NULL if the clips move nothing. Returns false if memory runs out; *animator
// must still be freed.
bool animator_add_kind(Animator **animator, Scene *scene, uint32_t kind,
                       KindAnimation kind_animation, Rig *rig);
// Starts an entity on its idle clip. Its kind must be registered. An `idle` of NO_CLIP means the
// kind's idle clip. `phase` is in ticks, or STAGGERED_PHASE. Returns false if memory runs out.
bool animator_add_entity(Animator *animator, Scene *scene, Slot slot, uint32_t idle,
                         uint32_t phase);
void animator_free(Animator *animator);

// Returns the kind's skeleton, or NULL if its model has no clips.
const Skeleton *animator_skeleton(const Animator *animator, uint32_t kind);
// Moves the clock on, and finishes the cross-fades that are due.
void animator_advance(Animator *animator, Scene *scene, uint64_t ticks);
// Cross-fades the entity to its kind's walk clip, if there is one, or back to its idle clip.
void animator_set_walking(Animator *animator, Scene *scene, Slot slot, bool is_walking);
// Makes the next playable clip, or the previous one, the entity's idle clip. Wraps round.
void animator_step_clip(Animator *animator, Scene *scene, Slot slot, bool backwards);

// An entity's shape when it stands idle, whatever it is playing now.
typedef struct {
    const Mesh *mesh; // in its default pose
    Bounds bounds;    // in the mesh's space; the idle clip's, if any, clamped near the mesh's
    bool is_rigged;
} IdleShape;

IdleShape animator_idle_shape(Animator *animator, const Scene *scene, Slot slot);
// Gives sample `index` of `count` poses that span what a rigged mesh can do, for checking its LODs.
// Sample 0 is the default pose, and the rest are frames of its clips. Returns false if `mesh` is
// not a kind's rigged mesh. The pose is borrowed, as from pose_cache_pose.
bool animator_trial_pose(Animator *animator, uint32_t mesh, uint32_t index, uint32_t count,
                         Pose *pose);

// Returns the entity's current clip and frame. The clip is NO_CLIP if it plays none.
ClipTime animator_clip_time(const Animator *animator, const Scene *scene, Slot slot);
// Returns whether the entity's pose may differ on the next tick.
bool animator_is_animating(const Animator *animator, const Scene *scene, Slot slot);
