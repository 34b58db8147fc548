#include "model/fbx/fbx_clips.h"

#include "input/event.h"
#include "model/clip_builder.h"
#include "model/clips/clip_samples.h"
#include "model/fbx/fbx_take.h"

#include <float.h>

// A take whose keys are all this close is baked. It is sampled between them only where a curve
// strays from the straight line by more than these degrees, or by this share of its range.
#define MAX_BAKED_GAP 0.051
#define MAX_STRAY_DEGREES 0.25
#define MAX_STRAY_SHARE 0.002
// An Euler angle that moves this far from one baked key to the next has wrapped round.
#define WRAP_DEGREES 150
#define SAME_TIME 1e-6
// A longer take is sampled more thinly than on each tick.
#define MAX_FILLED_TIMES 1e5

typedef struct {
    Model *model;
    FbxNodes *nodes;
    FbxTake take;
    Numbers times;     // at which it is sampled, from its start
    FbxLocal *locals;  // by the scene's object
    bool *is_animated; // by the scene's object
    LocalPose pose;
} TakeBaker;

// ---- When to sample.

static int compare_times(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void sort_distinct(Numbers *times) {
    qsort(times->items, times->count, sizeof(double), compare_times);
    size_t kept = 1;
    for (size_t i = 1; i < times->count; i++)
        if (times->items[i] > times->items[kept - 1] + SAME_TIME)
            times->items[kept++] = times->items[i];
    times->count = kept;
}

static bool add_time(TakeBaker *baker, double time) {
    return !(time > 0 && time < baker->take.end - baker->take.start) ||
           ARRAY_PUSH(&baker->times, time);
}

// The ticks on each side of a step are added, so that none falls within it.
static bool add_key_times(TakeBaker *baker, const FbxCurve *curve) {
    bool added = true;
    for (size_t i = 0; added && i < curve->keys.count; i++) {
        const CurveKey *key = &curve->keys.items[i];
        double time = key->time - baker->take.start, tick = round(time * TICKS_PER_SECOND);
        bool is_step = (i && key[-1].segment == SEGMENT_HOLDS && key[-1].value != key->value) ||
                       (i + 1 < curve->keys.count && key->segment == SEGMENT_JUMPS);
        added = add_time(baker, time);
        for (int side = -1; added && is_step && side <= 1; side++)
            added = add_time(baker, (tick + side) / TICKS_PER_SECOND);
    }
    return added;
}

// Most of a baked take's curves have the same times, which need adding only once.
static bool has_same_times(const FbxCurve *curve, const FbxCurve *other) {
    bool is_same = other && curve->keys.count == other->keys.count;
    for (size_t i = 0; is_same && i < curve->keys.count; i++)
        is_same = curve->keys.items[i].time == other->keys.items[i].time &&
                  curve->keys.items[i].segment < SEGMENT_HOLDS;
    return is_same;
}

static bool is_baked(const Numbers *times) {
    bool is_close = true;
    for (size_t i = 1; i < times->count; i++)
        is_close &= times->items[i] - times->items[i - 1] <= MAX_BAKED_GAP;
    return is_close;
}

static bool add_ticks(TakeBaker *baker, double from, double to) {
    double length = baker->take.end - baker->take.start;
    double step = ceil(greater(length * TICKS_PER_SECOND / MAX_FILLED_TIMES, 1)) / TICKS_PER_SECOND;
    bool added = true;
    for (long steps = (long)(clamp(from, 0, length) / step) + 1;
         added && (double)steps * step < lesser(to, length) - SAME_TIME; steps++)
        added = add_time(baker, (double)steps * step);
    return added;
}

static bool has_wrapped_angle(const FbxTake *take) {
    for (size_t i = 0; i < 3 * take->tracks.count; i++) {
        const FbxTrack *track = &take->tracks.items[i / 3];
        const CurveKey *keys = track->curves[i % 3].keys.items;
        for (size_t k = 1; track->path == PATH_ROTATION && k < track->curves[i % 3].keys.count; k++)
            if (fabs(keys[k].value - keys[k - 1].value) > WRAP_DEGREES)
                return true;
    }
    return false;
}

static bool add_ticks_in_bends(TakeBaker *baker, const FbxCurve *curve, Path path) {
    double allowed =
        path == PATH_ROTATION ? MAX_STRAY_DEGREES : MAX_STRAY_SHARE * fbx_curve_range(curve);
    bool added = true;
    for (size_t i = 0; added && i + 1 < curve->keys.count; i++) {
        const CurveKey *key = &curve->keys.items[i];
        if (fbx_segment_stray(key) > allowed)
            added =
                add_ticks(baker, key->time - baker->take.start, key[1].time - baker->take.start);
    }
    return added;
}

// Between the keys of a wrapped angle, its curve would spin the node right round.
static bool add_times_between_keys(TakeBaker *baker) {
    const FbxTake *take = &baker->take;
    if (!is_baked(&baker->times))
        return add_ticks(baker, 0, INFINITY);
    if (has_wrapped_angle(take))
        return true;
    bool added = true;
    for (size_t i = 0; added && i < 3 * take->tracks.count; i++) {
        const FbxTrack *track = &take->tracks.items[i / 3];
        added = add_ticks_in_bends(baker, &track->curves[i % 3], track->path);
    }
    return added;
}

static bool choose_times(TakeBaker *baker) {
    const FbxTake *take = &baker->take;
    const FbxCurve *last = NULL;
    baker->times.count = 0;
    bool chosen =
        ARRAY_PUSH(&baker->times, 0) && ARRAY_PUSH(&baker->times, take->end - take->start);
    for (size_t i = 0; chosen && i < 3 * take->tracks.count; i++) {
        const FbxCurve *curve = &take->tracks.items[i / 3].curves[i % 3];
        if (curve->keys.count && !has_same_times(curve, last))
            chosen = add_key_times(baker, last = curve);
    }
    if (!chosen)
        return false;
    sort_distinct(&baker->times);
    chosen = add_times_between_keys(baker);
    sort_distinct(&baker->times);
    return chosen;
}

// ---- Sampling.

static void reset_locals(const TakeBaker *baker) {
    const FbxNodes *nodes = baker->nodes;
    const FbxScene *scene = nodes->scene;
    for (size_t i = 0; i < baker->take.tracks.count; i++) {
        const FbxTrack *track = &baker->take.tracks.items[i];
        size_t index = fbx_index_of(scene, track->target);
        if (track->path != PATH_WEIGHTS)
            baker->locals[index] = fbx_local_of(scene, track->target);
        baker->is_animated[index] = false;
    }
}

static void pose_weights(TakeBaker *baker, const FbxNode *node) {
    const FbxNodes *nodes = baker->nodes;
    for (uint32_t i = 0; i < node->shapes.count; i++) {
        const FbxShape *shape = &nodes->shapes.items[node->shapes.first + i];
        size_t channel = fbx_index_of(nodes->scene, shape->channel);
        if (baker->is_animated[channel])
            local_pose_values(&baker->pose, baker->model->skeleton, node->index, PATH_WEIGHTS)[i] =
                (float)fbx_shape_weight(shape, baker->locals[channel].values[PATH_TRANSLATION].x);
    }
}

// A node that undoes its parent's scale moves with it, even if no curve names it.
static void pose_at(TakeBaker *baker, double time) {
    const Skeleton *skeleton = baker->model->skeleton;
    FbxNodes *nodes = baker->nodes;
    fbx_take_evaluate(&baker->take, nodes->scene, baker->take.start + time, baker->locals);
    for (FbxNode *node = nodes->list.items; node < nodes->list.items + nodes->list.count; node++) {
        size_t object = fbx_index_of(nodes->scene, node->object);
        Trs own, compensator;
        pose_weights(baker, node);
        // A still node's scale is found again once, since the last take may have left another.
        if (time > 0 && !baker->pose.is_animated[node->index])
            continue;
        fbx_pose_node(nodes, node, &baker->locals[object], &own, &compensator);
        if (!baker->is_animated[object] &&
            !(node->has_compensator &&
              baker->pose.is_animated[nodes->list.items[node->parent].index]))
            continue;
        *local_pose_edit(&baker->pose, skeleton, node->index) = own;
        if (node->has_compensator)
            *local_pose_edit(&baker->pose, skeleton, node->index - 1) = compensator;
    }
}

static bool bake_take(TakeBaker *baker, Error *error) {
    Skeleton *skeleton = baker->model->skeleton;
    // A float, as the last keyframe's time will be.
    if (!clip_builder_extend_to(skeleton,
                                (float)lesser(baker->take.end - baker->take.start, FLT_MAX), error))
        return false;
    if (!choose_times(baker))
        return fail_memory(error);
    for (size_t i = 0; i < baker->take.tracks.count; i++)
        baker->is_animated[fbx_index_of(baker->nodes->scene, baker->take.tracks.items[i].target)] =
            true;
    local_pose_sample(&baker->pose, skeleton, NO_CLIP, 0);
    pose_at(baker, 0);
    ClipSamples samples;
    bool baked = clip_samples_begin(&samples, skeleton, &baker->pose, baker->times.count, error);
    for (size_t i = 0; baked && i < baker->times.count; i++) {
        pose_at(baker, baker->times.items[i]);
        clip_samples_add(&samples, &baker->pose, baker->times.items[i]);
    }
    baked = baked && clip_samples_write(&samples, skeleton, error);
    clip_samples_free(&samples);
    reset_locals(baker);
    return baked;
}

// A take that moves nothing makes no clip.
static bool add_take(TakeBaker *baker, const FbxObject *stack, Error *error) {
    Model *model = baker->model;
    baker->take = (FbxTake){0};
    bool read = fbx_take_read(&baker->take, model, baker->nodes, stack, error);
    bool added = (read && !baker->take.has_keys) ||
                 (clip_builder_begin(model->skeleton, fbx_name(stack).text, error) &&
                  clip_builder_end(model, read && bake_take(baker, error), error));
    fbx_take_free(&baker->take);
    return added;
}

bool fbx_add_clips(Model *model, FbxNodes *nodes, Error *error) {
    const FbxScene *scene = nodes->scene;
    TakeBaker baker = {model, nodes, .locals = calloc(scene->objects.count, sizeof(FbxLocal)),
                       .is_animated = calloc(scene->objects.count, sizeof(bool))};
    bool added =
        (baker.locals && baker.is_animated && local_pose_init(&baker.pose, model->skeleton)) ||
        fail_memory(error);
    for (size_t i = 0; added && i < nodes->list.count; i++)
        baker.locals[fbx_index_of(scene, nodes->list.items[i].object)] =
            fbx_local_of(scene, nodes->list.items[i].object);
    for (const FbxRecord *record = fbx_first_child(&scene->file, fbx_section(scene, "Objects"));
         added && record; record = fbx_next_sibling(&scene->file, record)) {
        if (slice_is(record->name, "Constraint"))
            model_ignore(model, "constraints; bake them before export");
        else if (slice_is(record->name, "AnimationStack"))
            added = add_take(&baker, fbx_object_of(scene, record), error);
    }
    free(baker.locals);
    free(baker.is_animated);
    local_pose_free(&baker.pose);
    ARRAY_FREE(&baker.times);
    return added;
}
