#include "anim/pose_cache.h"

#include <string.h>

enum { MOST_FRAMES_KEPT = 2048, MOST_FADES_KEPT = 1021, BYTES_KEPT = 4 << 20 };
// Frames times nodes and joints: about 30 ms of work.
#define MOST_TO_MEASURE 2e5

static void count_places(Puppet *puppet) {
    const Skeleton *skeleton = puppet->rig->skeleton;
    size_t frames = 0, fitting = BYTES_KEPT / (puppet->rig->joints.count * sizeof(Transform) +
                                               skeleton->weights.count * sizeof(float) + 1) +
                                 1;
    for (size_t i = 0; i < skeleton->clips.count; i++)
        frames += skeleton->clips.items[i].ticks;
    puppet->frame_places = (uint32_t)MIN(MIN(frames, MOST_FRAMES_KEPT), fitting);
    puppet->fade_places = (uint32_t)MIN(MOST_FADES_KEPT, fitting);
}

bool puppet_init(Puppet *puppet, Rig *rig, Mesh *mesh) {
    const Skeleton *skeleton = rig->skeleton;
    *puppet = (Puppet){
        .rig = rig_retain(rig), .mesh = mesh_retain(mesh), .last_fade = {NO_CLIP, NO_CLIP}};
    count_places(puppet);
    size_t places = (size_t)puppet->frame_places + puppet->fade_places;
    puppet->clips = calloc(skeleton->clips.count, sizeof *puppet->clips);
    puppet->kept = calloc(places + 1, sizeof *puppet->kept);
    return puppet->clips && puppet->kept && posture_init(&puppet->postures[0], skeleton) &&
           posture_init(&puppet->postures[1], skeleton) &&
           BLOCK_RESIZE(puppet->nodes, skeleton->nodes.count) &&
           BLOCK_RESIZE(puppet->node_reaches, skeleton->nodes.count) &&
           BLOCK_RESIZE(puppet->joints, places * rig->joints.count) &&
           BLOCK_RESIZE(puppet->weights, places * skeleton->weights.count);
}

void puppet_free(Puppet *puppet) {
    rig_release(puppet->rig);
    mesh_release(puppet->mesh);
    posture_free(&puppet->postures[0]);
    posture_free(&puppet->postures[1]);
    free(puppet->nodes);
    free(puppet->node_reaches);
    free(puppet->clips);
    free(puppet->kept);
    free(puppet->joints);
    free(puppet->weights);
}

static size_t place_of(const Puppet *puppet, Cue cue) {
    if (!cue.ticks_left && cue.clip != NO_CLIP)
        return (puppet->clips[cue.clip].first_place + cue.frame) % puppet->frame_places;
    uint32_t hash =
        cue.frame + 211 * cue.old_frame + 7 * cue.ticks_left + 401 * cue.clip + 601 * cue.old_clip;
    return puppet->frame_places + hash % puppet->fade_places;
}

static void make_pose(Puppet *puppet, Cue cue, Transform *joints, float *weights) {
    const Skeleton *skeleton = puppet->rig->skeleton;
    Posture *posture = &puppet->postures[0], *old = &puppet->postures[1];
    posture_sample(posture, skeleton, cue.clip, cue.frame);
    if (cue.ticks_left) {
        posture_sample(old, skeleton, cue.old_clip, cue.old_frame);
        posture_mix(posture, old, skeleton, (double)cue.ticks_left / FADE_TICKS);
    }
    posture_matrices(posture, skeleton, puppet->nodes);
    rig_place_joints(puppet->rig, puppet->nodes, joints);
    memcpy(weights, posture->weights, skeleton->weights.count * sizeof *weights);
}

Pose puppet_pose(Puppet *puppet, Cue cue) {
    size_t place = place_of(puppet, cue);
    KeptPose *kept = &puppet->kept[place];
    Transform *joints = puppet->joints + place * puppet->rig->joints.count;
    float *weights = puppet->weights + place * puppet->rig->skeleton->weights.count;
    if (!kept->key || memcmp(&kept->cue, &cue, sizeof cue) != 0) {
        make_pose(puppet, cue, joints, weights);
        *kept = (KeptPose){cue, puppet->first_key + ++puppet->poses_made};
    }
    return (Pose){joints, weights, kept->key};
}

Bounds puppet_fade_reach(Puppet *puppet, uint32_t from, uint32_t to) {
    const uint32_t pair[2] = {MIN(from, to), MAX(from, to)};
    if (memcmp(pair, puppet->last_fade, sizeof pair) != 0)
        puppet->last_fade_reach = rig_reach(puppet->rig, puppet->mesh, pair, puppet->node_reaches);
    memcpy(puppet->last_fade, pair, sizeof pair);
    return puppet->last_fade_reach;
}

Bounds puppet_reach(Puppet *puppet, uint32_t clip) {
    const Rig *rig = puppet->rig;
    ClipFacts *facts = &puppet->clips[clip];
    if (facts->is_measured)
        return facts->reach;
    uint32_t ticks = rig->skeleton->clips.items[clip].ticks;
    *facts = (ClipFacts){true, BOUNDS_EMPTY, puppet->next_place};
    puppet->next_place = (puppet->next_place + ticks) % puppet->frame_places;
    if ((double)ticks * (double)(rig->skeleton->nodes.count + rig->joints.count +
                                 rig->skeleton->weights.count) >
        MOST_TO_MEASURE)
        return facts->reach = puppet_fade_reach(puppet, clip, clip);
    for (uint32_t frame = 0; frame < ticks; frame++) {
        Pose pose = puppet_pose(puppet, (Cue){.clip = clip, .frame = frame});
        Bounds bounds = skin_bounds(&puppet->mesh->skin, &pose);
        bounds_add(&facts->reach, &bounds);
    }
    return facts->reach;
}
