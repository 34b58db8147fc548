#include "model/clips/retarget.h"

#include "model/clips/node_match.h"

#include <string.h>

enum {
    TRANSLATION = 1 << PATH_TRANSLATION,
    ROTATION = 1 << PATH_ROTATION,
    SCALE = 1 << PATH_SCALE,
    WEIGHTS = 1 << PATH_WEIGHTS,
    TRS = TRANSLATION | ROTATION | SCALE
};
// A node whose default scale differs by this factor between the files holds a change of units.
#define UNIT_CHANGE_FACTOR 5

// What the clip does to one of the file's nodes, as bits by Path.
typedef struct {
    unsigned keyed, moved; // a keyed path has moved if it ever leaves its default
    bool is_followed;
} NodeUse;

typedef struct {
    Retarget *retarget;
    RigPair pair;
    NodeUse *uses;  // by the file's node
    bool *is_joint; // by the model's node
} Linker;

// ---- What the clip moves.

static bool leaves_default(const Skeleton *skeleton, const Channel *channel) {
    if (channel->path == PATH_WEIGHTS || channel->interpolation == INTERPOLATION_CUBIC_SPLINE)
        return true;
    const Trs *trs = &skeleton->nodes.items[channel->node].trs;
    const float *const defaults[] = {trs->translation, trs->rotation, trs->scale};
    const float *rest = defaults[channel->path], *key = skeleton->keys.items + channel->first_value;
    uint32_t width = channel_width(skeleton, channel);
    for (uint32_t i = 0; i < channel->key_count; i++, key += width) {
        double apart = 0, opposed = 0, size = 0; // a quaternion and its negative are one rotation
        for (uint32_t j = 0; j < width; j++) {
            apart += fabs((double)key[j] - rest[j]);
            opposed += fabs((double)key[j] + rest[j]);
            size += fabsf(rest[j]);
        }
        if ((channel->path == PATH_ROTATION ? lesser(apart, opposed) : apart) > 1e-3 * size + 1e-6)
            return true;
    }
    return false;
}

static void find_uses(const Linker *linker, uint32_t clip) {
    const Skeleton *skeleton = linker->pair.file->skeleton;
    const Clip *played = &skeleton->clips.items[clip];
    for (uint32_t i = 0; i < played->channel_count; i++) {
        const Channel *channel = &skeleton->channels.items[played->first_channel + i];
        linker->uses[channel->node].keyed |= 1u << channel->path;
        linker->uses[channel->node].moved |= (unsigned)leaves_default(skeleton, channel)
                                             << channel->path;
    }
    for (size_t i = 0; i < linker->pair.model->joints.count; i++)
        linker->is_joint[linker->pair.model->joints.items[i].node] = true;
}

// Returns all that the clip does to `node` and its ancestors below `stop`.
static NodeUse use_of_chain(const Linker *linker, uint32_t node, uint32_t stop) {
    NodeUse all = {0};
    for (; node != NO_INDEX && node != stop;
         node = linker->pair.file->skeleton->nodes.items[node].parent) {
        all.keyed |= linker->uses[node].keyed & TRS;
        all.moved |= linker->uses[node].moved & TRS;
    }
    return all;
}

// ---- Links.

static Transform uniform_scaling(double factor) {
    float size = (float)factor;
    return (Transform){{{size, 0, 0, 0}, {0, size, 0, 0}, {0, 0, size, 0}}};
}

static double size_of(const Transform *transform) {
    double size = cbrt(fabs(transform_determinant(transform)));
    return size > 0 ? size : 1;
}

// Returns one node's matrix relative to another's. NO_INDEX is model space.
static Transform relative(const Transform *nodes, uint32_t node, uint32_t anchor) {
    Transform inverse = anchor == NO_INDEX ? TRANSFORM_IDENTITY : transform_inverse(&nodes[anchor]);
    return node == NO_INDEX ? inverse : transform_product(&inverse, &nodes[node]);
}

static uint32_t anchor_source(const Retarget *retarget, const NodeLink *link) {
    return link->anchor == NO_INDEX ? NO_INDEX : retarget->links[link->anchor].source;
}

static Trs follow_matrix(const Retarget *retarget, const NodeLink *link,
                         const Transform *file_nodes) {
    Transform matrix = relative(file_nodes, link->source, anchor_source(retarget, link));
    matrix = transform_product(&link->before, &matrix);
    matrix = transform_product(&matrix, &link->after);
    return trs_from_matrix(&matrix);
}

static Trs follow_trs(const NodeLink *link, Trs trs) {
    vec3_store(vec3_scale(vec3_from(trs.translation), link->translation_factor), trs.translation);
    vec3_store(vec3_scale(vec3_from(trs.scale), link->scale_factor), trs.scale);
    return trs;
}

// Radians of rotation, plus the difference in translation as a share of its size.
static double trs_distance(Trs a, Trs b) {
    double cosine = 0;
    for (int i = 0; i < 4; i++)
        cosine += (double)a.rotation[i] * b.rotation[i];
    Vec3 from = vec3_from(a.translation), to = vec3_from(b.translation);
    return 2 * acos(lesser(fabs(cosine), 1)) +
           vec3_length(vec3_sub(from, to)) / greater(vec3_length(from) + vec3_length(to), 1e-4);
}

// Finds the matrices and factors that carry the source's space into the node's.
static void relate_spaces(const Linker *linker, uint32_t node, NodeLink *link) {
    const Retarget *retarget = linker->retarget;
    const RigPair *pair = &linker->pair;
    const Node *own = &pair->model->skeleton->nodes.items[node];
    const Node *source = &pair->file->skeleton->nodes.items[link->source];
    Transform between = relative(pair->model_rest, own->parent, link->anchor);
    Transform file_between =
        relative(pair->file_rest, source->parent, anchor_source(retarget, link));
    Transform anchor_after = link->anchor == NO_INDEX
                                 ? uniform_scaling(1 / retarget->likeness.scale)
                                 : retarget->links[link->anchor].after;
    Transform parent_space = transform_product(&anchor_after, &between);
    double own_ratio = size_of(&own->matrix) / size_of(&source->matrix);
    link->before = transform_inverse(&parent_space);
    link->translation_factor = size_of(&file_between) / size_of(&parent_space);
    link->scale_factor = greater(own_ratio, 1 / own_ratio) > UNIT_CHANGE_FACTOR ? own_ratio : 1;
    link->after = uniform_scaling(link->scale_factor / link->translation_factor);
    if (!retarget->likeness.has_other_axes)
        return;
    // The default poses are taken to be one pose, so all that differs between them is the axes.
    Transform scaling = uniform_scaling(retarget->likeness.scale);
    Transform scaled = transform_product(&scaling, &pair->file_rest[link->source]);
    Transform inverse = transform_inverse(&scaled);
    link->after = transform_product(&inverse, &pair->model_rest[node]);
    transform_set_position(&link->after, (Vec3){0, 0, 0});
}

// A direct copy is exact, and keeps any turn that the model's author put above the joint. It is
// wrong where the nodes above differ in a way that the joint's own default makes up for.
static bool copies_directly(const Linker *linker, uint32_t node, const NodeLink *link,
                            NodeUse above) {
    const double margin = 0.1;
    const Trs *own = &linker->pair.model->skeleton->nodes.items[node].trs;
    const Trs *source = &linker->pair.file->skeleton->nodes.items[link->source].trs;
    return !above.moved && !linker->retarget->likeness.has_other_axes &&
           !(trs_distance(follow_matrix(linker->retarget, link, linker->pair.file_rest), *own) +
                 margin <
             trs_distance(follow_trs(link, *source), *own));
}

// Most exporters key every path. A body of other proportions must not take the bones' lengths too.
static unsigned paths_to_take(const Linker *linker, const NodeLink *link, NodeUse above) {
    NodeUse own = linker->uses[link->source];
    if (above.moved)
        return TRS;
    if (linker->retarget->likeness.has_same_lengths || link->anchor == NO_INDEX)
        return own.keyed & TRS;
    return (own.keyed & ROTATION) | (own.moved & TRS);
}

static void link_node(const Linker *linker, uint32_t node) {
    Retarget *retarget = linker->retarget;
    const Node *own = &linker->pair.model->skeleton->nodes.items[node];
    NodeLink *link = &retarget->links[node];
    *link = (NodeLink){.source = NO_INDEX, .anchor = own->parent};
    if (own->parent != NO_INDEX && retarget->links[own->parent].source == NO_INDEX)
        link->anchor = retarget->links[own->parent].anchor;
    uint32_t source = linker->pair.sources[node];
    if (source == NO_INDEX)
        return;
    const Node *other = &linker->pair.file->skeleton->nodes.items[source];
    NodeUse *use = &linker->uses[source];
    NodeUse above = use_of_chain(linker, other->parent, anchor_source(retarget, link));
    // Still nodes above the joints only set up each format's axes and units, so the model keeps its
    // own.
    if (link->anchor == NO_INDEX && !above.moved && !use->moved &&
        !(use->keyed && linker->is_joint[node]))
        return;
    link->source = source;
    relate_spaces(linker, node, link);
    link->is_direct = copies_directly(linker, node, link, above);
    link->paths = paths_to_take(linker, link, above);
    if (use->keyed & WEIGHTS && own->weight_count == other->weight_count)
        link->paths |= WEIGHTS;
    for (uint32_t i = source; link->paths && i != NO_INDEX && !linker->uses[i].is_followed;
         i = linker->pair.file->skeleton->nodes.items[i].parent)
        linker->uses[i].is_followed = true;
}

static void list_some_nodes(const Skeleton *skeleton, const NodeUse *uses, Error *error) {
    enum { MOST = 6 };
    size_t listed = 0;
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const char *name = skeleton_name(skeleton, skeleton->nodes.items[i].name);
        if (name[0] && (!uses || uses[i].keyed) && listed++ < MOST)
            error_append(error, "%s'%.60s'", listed > 1 ? ", " : "", name);
    }
    if (listed > MOST)
        error_append(error, " and %zu more", listed - MOST);
    if (!listed)
        error_append(error, "only nodes with no name");
}

static bool link_nodes(const Linker *linker, uint32_t clip, Error *error) {
    Retarget *retarget = linker->retarget;
    if (!rig_likeness(&linker->pair, &retarget->likeness))
        return fail_memory(error);
    Transform *file_rest = linker->pair.file_rest;
    for (size_t i = 0; i < retarget->file->contents.count; i++)
        file_rest[i] = transform_product(&retarget->likeness.turn, &file_rest[i]);
    find_uses(linker, clip);
    for (uint32_t i = 0; i < retarget->model->contents.count; i++)
        link_node(linker, i);
    bool matches = false;
    for (size_t i = 0; i < retarget->model->contents.count; i++)
        matches |= retarget->links[i].paths || (linker->pair.sources[i] != NO_INDEX &&
                                                linker->uses[linker->pair.sources[i]].keyed);
    for (size_t i = 0; i < retarget->file->contents.count; i++) {
        retarget->moving += linker->uses[i].moved != 0;
        retarget->lost += linker->uses[i].moved && !linker->uses[i].is_followed;
    }
    if (matches)
        return true;
    error_set(error, STATUS_BAD_INPUT,
              "none of the clip's nodes matches one of the model's: it moves ");
    list_some_nodes(retarget->file->skeleton, linker->uses, error);
    error_append(error, "; the model has ");
    list_some_nodes(retarget->model->skeleton, NULL, error);
    return false;
}

bool retarget_init(Retarget *retarget, const Model *model, const Model *file, uint32_t clip,
                   Error *error) {
    size_t count = model->contents.count, file_count = file->contents.count;
    *retarget = (Retarget){.model = model, .file = file};
    uint32_t *sources = calloc(count + 1, sizeof *sources);
    Transform *model_rest = skeleton_rest_matrices(model->skeleton);
    Transform *file_rest = skeleton_rest_matrices(file->skeleton);
    Linker linker = {retarget,
                     {model, file, sources, model_rest, file_rest},
                     calloc(file_count + 1, sizeof(NodeUse)),
                     calloc(count + 1, sizeof(bool))};
    bool has_memory = sources && model_rest && file_rest && linker.uses && linker.is_joint &&
                      BLOCK_RESIZE(retarget->links, count) &&
                      BLOCK_RESIZE(retarget->file_nodes, file_count);
    bool linked = (has_memory || fail_memory(error)) && node_match(model, file, sources, error) &&
                  link_nodes(&linker, clip, error);
    free(sources);
    free(model_rest);
    free(file_rest);
    free(linker.uses);
    free(linker.is_joint);
    return linked;
}

void retarget_free(Retarget *retarget) {
    free(retarget->links);
    free(retarget->file_nodes);
}

// ---- Poses.

static void take_paths(Trs *trs, const Trs *followed, unsigned paths) {
    if (paths & TRANSLATION)
        memcpy(trs->translation, followed->translation, sizeof trs->translation);
    if (paths & ROTATION)
        memcpy(trs->rotation, followed->rotation, sizeof trs->rotation);
    if (paths & SCALE)
        memcpy(trs->scale, followed->scale, sizeof trs->scale);
}

void retarget_pose(Retarget *retarget, const LocalPose *file_pose, LocalPose *pose) {
    const Skeleton *skeleton = retarget->model->skeleton, *file = retarget->file->skeleton;
    local_pose_matrices(file_pose, file, retarget->file_nodes);
    skeleton_to_model_space(file, &retarget->likeness.turn, retarget->file_nodes);
    local_pose_sample(pose, skeleton, NO_CLIP, 0);
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const NodeLink *link = &retarget->links[i];
        if (link->paths & TRS) {
            Trs followed = link->is_direct ? follow_trs(link, file_pose->trs[link->source])
                                           : follow_matrix(retarget, link, retarget->file_nodes);
            take_paths(local_pose_edit(pose, skeleton, i), &followed, link->paths);
        }
        if (link->paths & WEIGHTS)
            memcpy(pose->weights + skeleton->nodes.items[i].first_weight,
                   file_pose->weights + file->nodes.items[link->source].first_weight,
                   skeleton->nodes.items[i].weight_count * sizeof *pose->weights);
    }
}
