// One kind's rigged mesh in any moment of its clips. It keeps the poses that were last asked for,
// since an army is in few distinct ones, and needs no memory once it is made.
#pragma once

#include "anim/local_pose.h"
#include "anim/rig_bounds.h"

enum { FADE_TICKS = 8 };

// A moment of a clip, or of a fade into it.
typedef struct {
    uint32_t clip, frame;
    uint32_t old_clip, old_frame, fade_ticks_left; // all 0 unless it is fading
} ClipTime;

typedef struct {
    ClipTime clip_time;
    uint64_t key; // 0 while it holds no pose
} CachedPose;

typedef struct {
    bool is_measured;
    Bounds bounds;
    uint32_t first_entry; // of its frames among the kept poses, round which they wrap
} CachedClip;

// Zeroed, it can be freed.
typedef struct {
    Rig *rig;   // one reference
    Mesh *mesh; // and one
    LocalPose local_poses[2];
    Transform *nodes;
    NodeExtent *node_extents;
    CachedClip *clips;
    uint32_t next_entry;
    uint32_t last_fade[2];
    Bounds last_fade_bounds;

    CachedPose *entries; // those of plain frames, and then those of fades
    Transform *joints;
    float *weights;
    uint32_t frame_entries, fade_entries;
    uint64_t poses_made;
    uint64_t first_key; // for its owner to set, apart from those of other puppets of the mesh
} PoseCache;

// Fails only for want of memory; free it either way.
bool pose_cache_init(PoseCache *pose_cache, Rig *rig, Mesh *mesh);
void pose_cache_free(PoseCache *pose_cache);

// It lasts until the next call of any of these.
Pose pose_cache_pose(PoseCache *pose_cache, ClipTime clip_time);
// Bounds that hold every pose of a clip, and of a fade between two.
Bounds pose_cache_clip_bounds(PoseCache *pose_cache, uint32_t clip);
Bounds pose_cache_fade_bounds(PoseCache *pose_cache, uint32_t from, uint32_t to);
