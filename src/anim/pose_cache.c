#include "anim/pose_cache.h"

#include "core/base/assertion.h"

#include <string.h>

enum { MAX_FRAME_ENTRIES = 2048, MAX_FADE_ENTRIES = 1021, BYTE_BUDGET = 4 << 20 };
// The most that is spent on measuring a clip frame by frame, in frames times nodes, joints and
// morph targets: about 30 ms of work. A larger clip gets rig_bounds' looser estimate.
#define MAX_MEASURING_COST 2e5

static void choose_capacity(PoseCache *pose_cache) {
    const Skeleton *skeleton = pose_cache->rig->skeleton;
    size_t pose_bytes =
        pose_cache->rig->joints.count * sizeof(Transform) + skeleton->weights.count * sizeof(float);
    size_t frames = 0, affordable = BYTE_BUDGET / (pose_bytes + 1) + 1;
    for (size_t i = 0; i < skeleton->clips.count; i++)
        frames += skeleton->clips.items[i].ticks;
    pose_cache->frame_entries = (uint32_t)MIN(MIN(frames, MAX_FRAME_ENTRIES), affordable);
    pose_cache->fade_entries = (uint32_t)MIN(MAX_FADE_ENTRIES, affordable);
}

bool pose_cache_init(PoseCache *pose_cache, Rig *rig, Mesh *mesh) {
    const Skeleton *skeleton = rig->skeleton;
    *pose_cache = (PoseCache){
        .rig = rig_retain(rig), .mesh = mesh_retain(mesh), .last_fade = {NO_CLIP, NO_CLIP}};
    choose_capacity(pose_cache);
    size_t entry_count = (size_t)pose_cache->frame_entries + pose_cache->fade_entries;
    pose_cache->clips = calloc(skeleton->clips.count, sizeof *pose_cache->clips);
    pose_cache->entries = calloc(entry_count + 1, sizeof *pose_cache->entries);
    return pose_cache->clips && pose_cache->entries &&
           local_pose_init(&pose_cache->local_poses[0], skeleton) &&
           local_pose_init(&pose_cache->local_poses[1], skeleton) &&
           BLOCK_RESIZE(pose_cache->nodes, skeleton->nodes.count) &&
           BLOCK_RESIZE(pose_cache->node_extents, skeleton->nodes.count) &&
           BLOCK_RESIZE(pose_cache->joints, entry_count * rig->joints.count) &&
           BLOCK_RESIZE(pose_cache->weights, entry_count * skeleton->weights.count);
}

void pose_cache_free(PoseCache *pose_cache) {
    rig_release(pose_cache->rig);
    mesh_release(pose_cache->mesh);
    local_pose_free(&pose_cache->local_poses[0]);
    local_pose_free(&pose_cache->local_poses[1]);
    free(pose_cache->nodes);
    free(pose_cache->node_extents);
    free(pose_cache->clips);
    free(pose_cache->entries);
    free(pose_cache->joints);
    free(pose_cache->weights);
}

// A clip's frames take consecutive entries. Cross-fades and the default pose are hashed.
static size_t entry_index(const PoseCache *pose_cache, ClipTime clip_time) {
    if (!clip_time.fade_ticks_left && clip_time.clip != NO_CLIP)
        return (pose_cache->clips[clip_time.clip].first_entry + clip_time.frame) %
               pose_cache->frame_entries;
    uint32_t hash = clip_time.frame + 211 * clip_time.old_frame + 7 * clip_time.fade_ticks_left +
                    401 * clip_time.clip + 601 * clip_time.old_clip;
    return pose_cache->frame_entries + hash % pose_cache->fade_entries;
}

static void evaluate_pose(PoseCache *pose_cache, ClipTime clip_time, Transform *joints,
                          float *weights) {
    const Skeleton *skeleton = pose_cache->rig->skeleton;
    LocalPose *local_pose = &pose_cache->local_poses[0], *old = &pose_cache->local_poses[1];
    local_pose_sample(local_pose, skeleton, clip_time.clip, clip_time.frame);
    if (clip_time.fade_ticks_left) {
        local_pose_sample(old, skeleton, clip_time.old_clip, clip_time.old_frame);
        local_pose_blend(local_pose, old, skeleton, (double)clip_time.fade_ticks_left / FADE_TICKS);
    }
    local_pose_matrices(local_pose, skeleton, pose_cache->nodes);
    rig_skinning_matrices(pose_cache->rig, pose_cache->nodes, joints);
    memcpy(weights, local_pose->weights, skeleton->weights.count * sizeof *weights);
}

Pose pose_cache_pose(PoseCache *pose_cache, ClipTime clip_time) {
    size_t index = entry_index(pose_cache, clip_time);
    CachedPose *entry = &pose_cache->entries[index];
    Transform *joints = pose_cache->joints + index * pose_cache->rig->joints.count;
    float *weights = pose_cache->weights + index * pose_cache->rig->skeleton->weights.count;
    if (!entry->key || memcmp(&entry->clip_time, &clip_time, sizeof clip_time) != 0) {
        evaluate_pose(pose_cache, clip_time, joints, weights);
        *entry = (CachedPose){clip_time, pose_cache->first_key + ++pose_cache->poses_made};
    }
    return (Pose){joints, weights, entry->key};
}

Bounds pose_cache_fade_bounds(PoseCache *pose_cache, uint32_t from, uint32_t to) {
    // `last_fade` starts as this pair, to mean that no bounds are cached.
    ASSERT(from != NO_CLIP || to != NO_CLIP);
    const uint32_t pair[2] = {MIN(from, to), MAX(from, to)};
    if (memcmp(pair, pose_cache->last_fade, sizeof pair) != 0)
        pose_cache->last_fade_bounds =
            rig_bounds(pose_cache->rig, pose_cache->mesh, pair, pose_cache->node_extents);
    memcpy(pose_cache->last_fade, pair, sizeof pair);
    return pose_cache->last_fade_bounds;
}

Bounds pose_cache_clip_bounds(PoseCache *pose_cache, uint32_t clip) {
    const Rig *rig = pose_cache->rig;
    CachedClip *cached_clip = &pose_cache->clips[clip];
    if (cached_clip->is_measured)
        return cached_clip->bounds;
    uint32_t ticks = rig->skeleton->clips.items[clip].ticks;
    *cached_clip = (CachedClip){true, BOUNDS_EMPTY, pose_cache->next_entry};
    pose_cache->next_entry = (pose_cache->next_entry + ticks) % pose_cache->frame_entries;
    size_t cost_per_frame =
        rig->skeleton->nodes.count + rig->joints.count + rig->skeleton->weights.count;
    if ((double)ticks * (double)cost_per_frame > MAX_MEASURING_COST)
        return cached_clip->bounds = pose_cache_fade_bounds(pose_cache, clip, clip);
    for (uint32_t frame = 0; frame < ticks; frame++) {
        Pose pose = pose_cache_pose(pose_cache, (ClipTime){.clip = clip, .frame = frame});
        Bounds bounds = skin_bounds(&pose_cache->mesh->skin, &pose);
        bounds_add(&cached_clip->bounds, &bounds);
    }
    return cached_clip->bounds;
}
