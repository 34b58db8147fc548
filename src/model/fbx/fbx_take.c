#include "model/fbx/fbx_take.h"

#define PERCENT_PROPERTY "DeformPercent"

typedef struct {
    FbxTake *take;
    Model *model;
    const FbxNodes *nodes;
    const FbxObject *stack;
} TakeReader;

// Returns false for a property that Picket does not animate.
static bool find_target(const FbxNodes *nodes, const FbxObject *curve_node, FbxTrack *track) {
    const FbxScene *scene = nodes->scene;
    track->target = curve_node->target;
    if (fbx_is_a(track->target, "Deformer", "BlendShapeChannel") &&
        slice_is(curve_node->target_property, PERCENT_PROPERTY)) {
        track->path = PATH_WEIGHTS;
        track->rest.x = fbx_default_percent(scene, track->target);
        return true;
    }
    uint32_t node = track->target ? nodes->by_object[fbx_index_of(scene, track->target)] : NO_INDEX;
    for (track->path = PATH_TRANSLATION; node != NO_INDEX && track->path <= PATH_SCALE;
         track->path++) {
        if (slice_is(curve_node->target_property, FBX_LOCAL_PROPERTIES[track->path])) {
            track->rest =
                fbx_property_vector(scene, track->target->record, FBX_LOCAL_PROPERTIES[track->path],
                                    track->path == PATH_SCALE ? (Vec3){1, 1, 1} : (Vec3){0, 0, 0});
            track->rotation_order = nodes->list.items[node].pivots.order;
            return true;
        }
    }
    return false;
}

static bool curves_vary(const FbxScene *scene, const FbxObject *curve_node) {
    const FbxLink *link = fbx_next_link(scene, curve_node, "AnimationCurve", NULL, &(uint32_t){0});
    Numbers values = {0};
    bool varies = false;
    if (link && fbx_array(&scene->file, link->child->record, "KeyValueFloat", &values, &(Error){0}))
        for (size_t i = 1; i < values.count; i++)
            varies |= values.items[i] != values.items[0];
    ARRAY_FREE(&values);
    return varies;
}

static void note_unplayed(const TakeReader *reader, const FbxObject *curve_node) {
    const FbxObject *target = curve_node->target;
    bool is_visibility =
        fbx_is_a(target, "Model", NULL) && slice_is(curve_node->target_property, "Visibility");
    if (is_visibility && curves_vary(reader->nodes->scene, curve_node))
        model_warn(reader->model, "clip '%.200s' shows and hides '%.200s', which is not played",
                   fbx_name(reader->stack).text, fbx_name(target).text);
    else if (fbx_is_a(target, "Material", NULL))
        model_ignore(reader->model, "the animation of materials");
}

static bool read_curves(const FbxScene *scene, const FbxObject *curve_node, FbxTrack *track,
                        Error *error) {
    const char *const names[3] = {track->path == PATH_WEIGHTS ? "d|" PERCENT_PROPERTY : "d|X",
                                  "d|Y", "d|Z"};
    const double rest[3] = {track->rest.x, track->rest.y, track->rest.z};
    for (int i = 0; i < 3; i++) {
        track->defaults[i] = fbx_property_number(scene, curve_node->record, names[i], rest[i]);
        const FbxObject *curve = fbx_driver_of(scene, curve_node, "AnimationCurve", names[i]);
        if (curve && !fbx_curve_read(&track->curves[i], scene, curve, error))
            return false;
    }
    return true;
}

static FbxLayer layer_of(const FbxScene *scene, const FbxObject *object, bool is_first) {
    double mode = fbx_property_number(scene, object->record, "BlendMode", LAYER_ADDS);
    FbxLayer layer = {.mode = LAYER_REPLACES,
                      .percent = fbx_property_number(scene, object->record, "Weight", 100),
                      .composes_rotations = fbx_property_number(scene, object->record,
                                                                "RotationAccumulationMode", 0) == 0,
                      .multiplies_scales = fbx_property_number(scene, object->record,
                                                               "ScaleAccumulationMode", 0) == 0};
    if (!is_first && (mode == LAYER_ADDS || mode == LAYER_BLENDS))
        layer.mode = (LayerMode)mode;
    return layer;
}

static bool read_layer_weight(const FbxScene *scene, const FbxObject *object, FbxLayer *layer,
                              Error *error) {
    const FbxObject *curve_node = fbx_driver_of(scene, object, "AnimationCurveNode", "Weight");
    const FbxObject *curve =
        curve_node ? fbx_driver_of(scene, curve_node, "AnimationCurve", "d|Weight") : NULL;
    return !curve || fbx_curve_read(&layer->percent_curve, scene, curve, error);
}

static bool read_layer(const TakeReader *reader, const FbxObject *object, Error *error) {
    const FbxScene *scene = reader->nodes->scene;
    FbxTake *take = reader->take;
    FbxLayer layer = layer_of(scene, object, !take->layers.count);
    if (!ARRAY_PUSH(&take->layers, layer))
        return fail_memory(error);
    if (!read_layer_weight(scene, object, &take->layers.items[take->layers.count - 1], error))
        return false;
    uint32_t cursor = 0;
    for (const FbxLink *link;
         (link = fbx_next_link(scene, object, "AnimationCurveNode", NULL, &cursor));) {
        FbxTrack track = {.layer = take->layers.count - 1};
        if (!find_target(reader->nodes, link->child, &track)) {
            note_unplayed(reader, link->child);
            continue;
        }
        if (!ARRAY_PUSH(&take->tracks, track))
            return fail_memory(error);
        if (!read_curves(scene, link->child, &take->tracks.items[take->tracks.count - 1], error))
            return false;
    }
    return true;
}

// The clip starts where the take says, and ends there or with its last key.
static void find_span(const TakeReader *reader) {
    const FbxScene *scene = reader->nodes->scene;
    FbxTake *take = reader->take;
    double first = INFINITY, last = -INFINITY;
    for (size_t i = 0; i < 3 * take->tracks.count; i++) {
        const FbxCurve *curve = &take->tracks.items[i / 3].curves[i % 3];
        if (!curve->keys.count)
            continue;
        take->has_keys = true;
        first = lesser(first, curve->keys.items[0].time);
        last = greater(last, curve->keys.items[curve->keys.count - 1].time);
        if (curve->extrapolates || curve->has_guessed_tangents)
            model_warn(reader->model, "clip '%.200s' has curves that %s; bake it before export",
                       fbx_name(reader->stack).text,
                       curve->extrapolates
                           ? "go on past their keys, and here stop at them"
                           : "are shaped by a bias or a tension, which is left out");
    }
    for (size_t i = 0; i < take->layers.count; i++) {
        const FbxCurve *curve = &take->layers.items[i].percent_curve;
        last =
            curve->keys.count ? greater(last, curve->keys.items[curve->keys.count - 1].time) : last;
    }
    double start = fbx_property_number(scene, reader->stack->record, "LocalStart", 0) /
                   scene->times_per_second;
    double stop =
        fbx_property_number(scene, reader->stack->record, "LocalStop", 0) / scene->times_per_second;
    bool is_stated = (start != 0 || stop != 0) && isfinite(start + stop);
    take->start = is_stated ? start : first;
    take->end = greater(take->start, is_stated ? lesser(stop, last) : last);
}

bool fbx_take_read(FbxTake *take, Model *model, const FbxNodes *nodes, const FbxObject *stack,
                   Error *error) {
    TakeReader reader = {take, model, nodes, stack};
    uint32_t cursor = 0;
    for (const FbxLink *link;
         (link = fbx_next_link(nodes->scene, stack, "AnimationLayer", NULL, &cursor));) {
        if (take->layers.count &&
            fbx_property_number(nodes->scene, link->child->record, "Mute", 0) != 0)
            continue;
        if (!read_layer(&reader, link->child, error))
            return false;
    }
    find_span(&reader);
    return true;
}

static double signed_power(double value, double power) {
    return copysign(pow(fabs(value), power), value);
}

static Vec3 blend_layer(const FbxLayer *layer, const FbxTrack *track, Vec3 base, Vec3 own) {
    double weight = clamp(layer->percent / 100, 0, 1);
    if (layer->mode == LAYER_REPLACES)
        return own;
    if (track->path == PATH_ROTATION && layer->composes_rotations)
        return fbx_blend_rotations(base, own, weight, layer->mode == LAYER_ADDS,
                                   track->rotation_order);
    double kept = layer->mode == LAYER_ADDS ? 1 : 1 - weight;
    if (track->path != PATH_SCALE || !layer->multiplies_scales)
        return vec3_along(vec3_scale(base, kept), own, weight);
    return (Vec3){signed_power(base.x, kept) * signed_power(own.x, weight),
                  signed_power(base.y, kept) * signed_power(own.y, weight),
                  signed_power(base.z, kept) * signed_power(own.z, weight)};
}

static Vec3 *value_of(const FbxTrack *track, const FbxScene *scene, FbxLocal *locals) {
    return &locals[fbx_index_of(scene, track->target)]
                .values[track->path == PATH_WEIGHTS ? PATH_TRANSLATION : track->path];
}

void fbx_take_evaluate(FbxTake *take, const FbxScene *scene, double seconds, FbxLocal *locals) {
    for (FbxLayer *layer = take->layers.items; layer < take->layers.items + take->layers.count;
         layer++)
        if (layer->percent_curve.keys.count)
            layer->percent = fbx_curve_value(&layer->percent_curve, seconds, &layer->cursor);
    for (size_t i = 0; i < take->tracks.count; i++)
        *value_of(&take->tracks.items[i], scene, locals) = take->tracks.items[i].rest;
    for (size_t i = 0; i < take->tracks.count; i++) {
        FbxTrack *track = &take->tracks.items[i];
        double own[3];
        for (int axis = 0; axis < 3; axis++)
            own[axis] = track->curves[axis].keys.count
                            ? fbx_curve_value(&track->curves[axis], seconds, &track->cursors[axis])
                            : track->defaults[axis];
        Vec3 *value = value_of(track, scene, locals);
        *value = blend_layer(&take->layers.items[track->layer], track, *value,
                             (Vec3){own[0], own[1], own[2]});
    }
}

void fbx_take_free(FbxTake *take) {
    for (size_t i = 0; i < 3 * take->tracks.count; i++)
        ARRAY_FREE(&take->tracks.items[i / 3].curves[i % 3].keys);
    for (size_t i = 0; i < take->layers.count; i++)
        ARRAY_FREE(&take->layers.items[i].percent_curve.keys);
    ARRAY_FREE(&take->layers);
    ARRAY_FREE(&take->tracks);
}
