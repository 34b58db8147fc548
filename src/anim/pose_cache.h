// A cache of one kind's skinning poses: joint matrices and morph weights, by clip and frame. An
// army is in few distinct poses at a time, so most requests are hits. The cache is direct-mapped,
// and allocates nothing after pose_cache_init. It also measures the bounds of each clip.
#pragma once

#include "anim/local_pose.h"
#include "anim/rig_bounds.h"

// How long a cross-fade lasts.
enum { FADE_TICKS = 8 };

// A moment of a clip, or of a cross-fade into it from `old_clip`. Frames are in ticks.
typedef struct {
    uint32_t clip, frame;
    uint32_t old_clip, old_frame, fade_ticks_left; // all 0 unless cross-fading
} ClipTime;

typedef struct {
    ClipTime clip_time;
    uint64_t key; // the Pose's key; 0 while the entry is empty
} CachedPose;

// Filled in when a clip's bounds are first asked for.
typedef struct {
    bool is_measured;
    Bounds bounds;
    uint32_t first_entry; // frame 0's; later frames follow, modulo `frame_entries`
} CachedClip;

// A zeroed PoseCache is safe to free.
typedef struct {
    Rig *rig;   // holds one reference
    Mesh *mesh; // holds one reference

    // Scratch space.
    LocalPose local_poses[2];
    Transform *nodes;
    NodeExtent *node_extents;

    CachedClip *clips;     // by clip
    uint32_t next_entry;   // the `first_entry` of the next clip to be measured
    uint32_t last_fade[2]; // the pair of clips that `last_fade_bounds` is for
    Bounds last_fade_bounds;

    CachedPose *entries; // `frame_entries` for plain frames, then `fade_entries` for cross-fades
    Transform *joints;   // by entry, then by joint
    float *weights;      // by entry, then by morph target
    uint32_t frame_entries, fade_entries;
    uint64_t poses_made; // the number of misses
    uint64_t first_key;  // the owner sets this, so that two caches of one mesh share no Pose key
} PoseCache;

// Retains `rig` and `mesh`. Returns false if memory runs out; free the cache either way.
bool pose_cache_init(PoseCache *pose_cache, Rig *rig, Mesh *mesh);
void pose_cache_free(PoseCache *pose_cache);

// Returns the pose at `clip_time`, evaluating it on a miss. Its arrays belong to the cache, and are
// valid until the next call of any pose_cache function.
Pose pose_cache_pose(PoseCache *pose_cache, ClipTime clip_time);
// Returns bounds, in the mesh's space, that hold every frame of a clip.
Bounds pose_cache_clip_bounds(PoseCache *pose_cache, uint32_t clip);
// Returns looser bounds that hold any blend of two clips. One of them may be NO_CLIP.
Bounds pose_cache_fade_bounds(PoseCache *pose_cache, uint32_t from, uint32_t to);
