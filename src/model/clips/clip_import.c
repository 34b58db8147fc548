#include "model/clips/clip_import.h"

#include "anim/clip_names.h"
#include "input/event.h"
#include "model/clip_builder.h"
#include "model/clips/clip_samples.h"
#include "model/clips/retarget.h"
#include "model/clips/root_motion.h"

#include <string.h>

typedef struct {
    const Model *model;
    const ClipImport *import;
    uint32_t ticks;
    Retarget retarget;      // for a clip from another file
    RootMotion root_motion; // for one in place
    LocalPose file_pose, pose, end_pose;
    ClipSamples samples; // one for each tick, and one for the end
} Baker;

ClipImport clip_import_whole(const char *name, const Model *file, uint32_t clip) {
    return (ClipImport){name, file, clip,
                        .to = (double)file->skeleton->clips.items[clip].ticks / TICKS_PER_SECOND};
}

static void pose_at(Baker *baker, uint32_t tick, LocalPose *pose) {
    const ClipImport *import = baker->import;
    bool is_own = import->file == baker->model;
    local_pose_sample_at(is_own ? pose : &baker->file_pose, import->file->skeleton, import->clip,
                         import->from + (double)tick / TICKS_PER_SECOND);
    if (!is_own)
        retarget_pose(&baker->retarget, &baker->file_pose, pose);
}

static void pose_in_place_at(Baker *baker, uint32_t tick) {
    pose_at(baker, tick, &baker->pose);
    if (baker->import->is_in_place)
        root_motion_take_out(&baker->root_motion, &baker->pose, (double)tick / baker->ticks);
}

static bool prepare(Baker *baker, const Transform *root, Error *error) {
    const Model *model = baker->model, *file = baker->import->file;
    if (!local_pose_init(&baker->file_pose, file->skeleton) ||
        !local_pose_init(&baker->pose, model->skeleton) ||
        !local_pose_init(&baker->end_pose, model->skeleton))
        return fail_memory(error);
    if (file != model && !retarget_init(&baker->retarget, model, file, baker->import->clip, error))
        return false;
    if (!baker->import->is_in_place)
        return true;
    pose_at(baker, 0, &baker->pose);
    pose_at(baker, baker->ticks, &baker->end_pose);
    return root_motion_find(&baker->root_motion, model, root, &baker->pose, &baker->end_pose) ||
           fail_memory(error);
}

static bool sample_all(Baker *baker, Error *error) {
    pose_in_place_at(baker, 0);
    if (!clip_samples_begin(&baker->samples, baker->model->skeleton, &baker->pose,
                            baker->ticks + 1ul, error))
        return false;
    for (uint32_t tick = 0; tick <= baker->ticks; tick++) {
        pose_in_place_at(baker, tick);
        clip_samples_add(&baker->samples, &baker->pose, (double)tick / TICKS_PER_SECOND);
    }
    return true;
}

static bool add_clip(Baker *baker, Skeleton *skeleton, Error *error) {
    uint32_t added = (uint32_t)skeleton->clips.count;
    if (!clip_builder_begin(skeleton, baker->import->name, error) ||
        !clip_samples_write(&baker->samples, skeleton, error)) {
        skeleton->clips.count = added;
        return false;
    }
    for (uint32_t i = 0; i < added; i++) {
        if (strcmp(clip_name(skeleton, i), clip_name(skeleton, added)) == 0) {
            skeleton->clips.items[i] = skeleton->clips.items[--skeleton->clips.count];
            break;
        }
    }
    return true;
}

static Line describe_doubt(const Retarget *retarget) {
    if (retarget->likeness.has_other_axes && !retarget->likeness.has_same_rest)
        return line_format("its joints have other axes than the model's, and another default pose, "
                           "so limbs may be twisted; get the clip for this character, or retarget "
                           "it in an animation tool");
    if (2 * retarget->lost > retarget->moving)
        return line_format("%zu of the %zu nodes that it moves match none of the model's",
                           retarget->lost, retarget->moving);
    return (Line){""};
}

bool clip_import(Skeleton *skeleton, const Model *model, const Transform *root,
                 const ClipImport *import, Line *warning, Error *error) {
    double ticks = floor((import->to - import->from) * TICKS_PER_SECOND + 0.5);
    Baker baker = {.model = model, .import = import, .ticks = (uint32_t)greater(ticks, 1)};
    bool added = prepare(&baker, root, error) && sample_all(&baker, error) &&
                 add_clip(&baker, skeleton, error);
    *warning = describe_doubt(&baker.retarget);
    retarget_free(&baker.retarget);
    root_motion_free(&baker.root_motion);
    local_pose_free(&baker.file_pose);
    local_pose_free(&baker.pose);
    local_pose_free(&baker.end_pose);
    clip_samples_free(&baker.samples);
    return added;
}
