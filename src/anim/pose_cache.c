#include "anim/pose_cache.h"

#include <string.h>

enum { MAX_FRAMES_KEPT = 2048, MAX_FADES_KEPT = 1021, BYTES_KEPT = 4 << 20 };
// Frames times nodes and joints: about 30 ms of work.
#define MAX_TO_MEASURE 2e5

static void count_places(PoseCache *pose_cache) {
    const Skeleton *skeleton = pose_cache->rig->skeleton;
    size_t frames = 0, fitting = BYTES_KEPT / (pose_cache->rig->joints.count * sizeof(Transform) +
                                               skeleton->weights.count * sizeof(float) + 1) +
                                 1;
    for (size_t i = 0; i < skeleton->clips.count; i++)
        frames += skeleton->clips.items[i].ticks;
    pose_cache->frame_places = (uint32_t)MIN(MIN(frames, MAX_FRAMES_KEPT), fitting);
    pose_cache->fade_places = (uint32_t)MIN(MAX_FADES_KEPT, fitting);
}

bool pose_cache_init(PoseCache *pose_cache, Rig *rig, Mesh *mesh) {
    const Skeleton *skeleton = rig->skeleton;
    *pose_cache = (PoseCache){
        .rig = rig_retain(rig), .mesh = mesh_retain(mesh), .last_fade = {NO_CLIP, NO_CLIP}};
    count_places(pose_cache);
    size_t places = (size_t)pose_cache->frame_places + pose_cache->fade_places;
    pose_cache->clips = calloc(skeleton->clips.count, sizeof *pose_cache->clips);
    pose_cache->kept = calloc(places + 1, sizeof *pose_cache->kept);
    return pose_cache->clips && pose_cache->kept &&
           local_pose_init(&pose_cache->local_poses[0], skeleton) &&
           local_pose_init(&pose_cache->local_poses[1], skeleton) &&
           BLOCK_RESIZE(pose_cache->nodes, skeleton->nodes.count) &&
           BLOCK_RESIZE(pose_cache->node_reaches, skeleton->nodes.count) &&
           BLOCK_RESIZE(pose_cache->joints, places * rig->joints.count) &&
           BLOCK_RESIZE(pose_cache->weights, places * skeleton->weights.count);
}

void pose_cache_free(PoseCache *pose_cache) {
    rig_release(pose_cache->rig);
    mesh_release(pose_cache->mesh);
    local_pose_free(&pose_cache->local_poses[0]);
    local_pose_free(&pose_cache->local_poses[1]);
    free(pose_cache->nodes);
    free(pose_cache->node_reaches);
    free(pose_cache->clips);
    free(pose_cache->kept);
    free(pose_cache->joints);
    free(pose_cache->weights);
}

static size_t place_of(const PoseCache *pose_cache, ClipTime clip_time) {
    if (!clip_time.ticks_left && clip_time.clip != NO_CLIP)
        return (pose_cache->clips[clip_time.clip].first_place + clip_time.frame) %
               pose_cache->frame_places;
    uint32_t hash = clip_time.frame + 211 * clip_time.old_frame + 7 * clip_time.ticks_left +
                    401 * clip_time.clip + 601 * clip_time.old_clip;
    return pose_cache->frame_places + hash % pose_cache->fade_places;
}

static void make_pose(PoseCache *pose_cache, ClipTime clip_time, Transform *joints,
                      float *weights) {
    const Skeleton *skeleton = pose_cache->rig->skeleton;
    LocalPose *local_pose = &pose_cache->local_poses[0], *old = &pose_cache->local_poses[1];
    local_pose_sample(local_pose, skeleton, clip_time.clip, clip_time.frame);
    if (clip_time.ticks_left) {
        local_pose_sample(old, skeleton, clip_time.old_clip, clip_time.old_frame);
        local_pose_mix(local_pose, old, skeleton, (double)clip_time.ticks_left / FADE_TICKS);
    }
    local_pose_matrices(local_pose, skeleton, pose_cache->nodes);
    rig_place_joints(pose_cache->rig, pose_cache->nodes, joints);
    memcpy(weights, local_pose->weights, skeleton->weights.count * sizeof *weights);
}

Pose pose_cache_pose(PoseCache *pose_cache, ClipTime clip_time) {
    size_t place = place_of(pose_cache, clip_time);
    KeptPose *kept = &pose_cache->kept[place];
    Transform *joints = pose_cache->joints + place * pose_cache->rig->joints.count;
    float *weights = pose_cache->weights + place * pose_cache->rig->skeleton->weights.count;
    if (!kept->key || memcmp(&kept->clip_time, &clip_time, sizeof clip_time) != 0) {
        make_pose(pose_cache, clip_time, joints, weights);
        *kept = (KeptPose){clip_time, pose_cache->first_key + ++pose_cache->poses_made};
    }
    return (Pose){joints, weights, kept->key};
}

Bounds pose_cache_fade_bounds(PoseCache *pose_cache, uint32_t from, uint32_t to) {
    const uint32_t pair[2] = {MIN(from, to), MAX(from, to)};
    if (memcmp(pair, pose_cache->last_fade, sizeof pair) != 0)
        pose_cache->last_fade_reach =
            rig_bounds(pose_cache->rig, pose_cache->mesh, pair, pose_cache->node_reaches);
    memcpy(pose_cache->last_fade, pair, sizeof pair);
    return pose_cache->last_fade_reach;
}

Bounds pose_cache_clip_bounds(PoseCache *pose_cache, uint32_t clip) {
    const Rig *rig = pose_cache->rig;
    ClipFacts *facts = &pose_cache->clips[clip];
    if (facts->is_measured)
        return facts->reach;
    uint32_t ticks = rig->skeleton->clips.items[clip].ticks;
    *facts = (ClipFacts){true, BOUNDS_EMPTY, pose_cache->next_place};
    pose_cache->next_place = (pose_cache->next_place + ticks) % pose_cache->frame_places;
    if ((double)ticks * (double)(rig->skeleton->nodes.count + rig->joints.count +
                                 rig->skeleton->weights.count) >
        MAX_TO_MEASURE)
        return facts->reach = pose_cache_fade_bounds(pose_cache, clip, clip);
    for (uint32_t frame = 0; frame < ticks; frame++) {
        Pose pose = pose_cache_pose(pose_cache, (ClipTime){.clip = clip, .frame = frame});
        Bounds bounds = skin_bounds(&pose_cache->mesh->skin, &pose);
        bounds_add(&facts->reach, &bounds);
    }
    return facts->reach;
}
