#include "model/fbx/fbx_nodes.h"

#include "core/base/limit.h"

// FBX's InheritType.
enum { INHERIT_ALONG_OWN_AXES, INHERIT_AS_MATRIX, INHERIT_WITHOUT_PARENT };
enum { MAX_DEPTH = 4096 };
#define SAME_SCALE_SHARE 1e-4

static bool is_same_scale(double a, double b) {
    return fabs(a - b) <= SAME_SCALE_SHARE * fabs(a);
}

// A curve that cannot be read counts as leaving it.
static bool curves_keep_scale(const FbxScene *scene, const FbxObject *curve_node, double scale) {
    Numbers values = {0};
    Error unused;
    bool keeps = true;
    uint32_t cursor = 0;
    for (const FbxLink *link;
         keeps && (link = fbx_next_link(scene, curve_node, "AnimationCurve", NULL, &cursor));) {
        keeps = fbx_array(&scene->file, link->child->record, "KeyValueFloat", &values, &unused);
        for (size_t i = 0; i < values.count; i++)
            keeps &= is_same_scale(scale, values.items[i]);
    }
    ARRAY_FREE(&values);
    return keeps;
}

// Returns whether the node's whole scale is alike on all three axes, in every clip.
static bool scales_evenly(const FbxNodes *nodes, uint32_t index) {
    for (; index != NO_INDEX; index = nodes->list.items[index].scale_source) {
        const FbxObject *object = nodes->list.items[index].object;
        Vec3 scale = fbx_local_of(nodes->scene, object).values[PATH_SCALE];
        if (!is_same_scale(scale.x, scale.y) || !is_same_scale(scale.x, scale.z))
            return false;
        uint32_t cursor = 0;
        for (const FbxLink *link;
             (link = fbx_next_link(nodes->scene, object, "AnimationCurveNode", NULL, &cursor));)
            if (slice_is(link->property, FBX_LOCAL_PROPERTIES[PATH_SCALE]) &&
                !curves_keep_scale(nodes->scene, link->child, scale.x))
                return false;
    }
    return true;
}

static void find_inheritance(const FbxNodes *nodes, FbxNode *node) {
    double type =
        fbx_property_number(nodes->scene, node->object->record, "InheritType", INHERIT_AS_MATRIX);
    node->scale_source = NO_INDEX;
    node->undoes_parent_scale = node->parent != NO_INDEX &&
                                (type == INHERIT_ALONG_OWN_AXES || type == INHERIT_WITHOUT_PARENT);
    if (!node->undoes_parent_scale)
        return;
    node->scale_source = type == INHERIT_ALONG_OWN_AXES
                             ? node->parent
                             : nodes->list.items[node->parent].scale_source;
    node->has_compensator = !scales_evenly(nodes, node->parent);
}

static Vec3 times(Vec3 a, Vec3 b) {
    return (Vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

// What a scale of nothing has flattened stays flat.
static double reciprocal(double scale) {
    return fabs(scale) * LIMIT_MAGNITUDE > 1 ? 1 / scale : 1;
}

void fbx_pose_node(const FbxNodes *nodes, FbxNode *node, const FbxLocal *local, Trs *own,
                   Trs *compensator) {
    *own = fbx_compose(&node->pivots, local);
    *compensator = TRS_IDENTITY;
    node->whole_scale = local->values[PATH_SCALE];
    if (!node->undoes_parent_scale)
        return;
    if (node->scale_source != NO_INDEX)
        node->whole_scale =
            times(node->whole_scale, nodes->list.items[node->scale_source].whole_scale);
    Vec3 above = nodes->list.items[node->parent].whole_scale;
    Vec3 undoing = {reciprocal(above.x), reciprocal(above.y), reciprocal(above.z)};
    vec3_store(node->has_compensator ? node->whole_scale : times(node->whole_scale, undoing),
               own->scale);
    if (!node->has_compensator)
        return;
    vec3_store(undoing, compensator->scale);
    vec3_store(vec3_from(own->translation), compensator->translation);
    vec3_store((Vec3){0, 0, 0}, own->translation);
}

static bool add_trs_node(Model *model, uint32_t parent, const char *name, const Trs *trs,
                         Error *error) {
    Transform matrix = trs_matrix(trs);
    return model_add_node(model, parent, name, trs, &matrix, error);
}

static bool add_weights(FbxNodes *nodes, Model *model, FbxNode *node, Error *error) {
    size_t first = nodes->shapes.count;
    if (!fbx_list_shapes(nodes->scene, node->object, &nodes->shapes, error))
        return FAIL_AT(error,
                       "the blend shapes of '%.200s' are damaged: ", fbx_name(node->object).text);
    node->shapes = (Range){(uint32_t)first, (uint32_t)(nodes->shapes.count - first)};
    if (!model_add_weights(model, node->shapes.count, error))
        return false;
    for (uint32_t i = 0; i < node->shapes.count; i++) {
        const FbxShape *shape = &nodes->shapes.items[first + i];
        model->skeleton->weights.items[model->skeleton->nodes.items[node->index].first_weight + i] =
            (float)fbx_shape_weight(shape, fbx_default_percent(nodes->scene, shape->channel));
    }
    return true;
}

static bool is_switched_off(const FbxScene *scene, const FbxObject *object, const char *name) {
    return fbx_number(&scene->file, fbx_property(scene, object->record, name), FBX_PROPERTY_VALUE,
                      1) == 0;
}

// An LOD's own visibility is ignored: it depends on where the author's camera was.
static void find_visibility(const FbxNodes *nodes, Model *model, const FbxNode *node,
                            bool is_first_child) {
    bool is_lod = node->parent != NO_INDEX &&
                  fbx_is_a(nodes->list.items[node->parent].object, "Model", "LodGroup");
    bool is_invisible = is_lod ? !is_first_child
                               : is_switched_off(nodes->scene, node->object, "Visibility") ||
                                     is_switched_off(nodes->scene, node->object, "Show");
    model->contents.items[node->index].is_invisible = is_invisible;
    if (is_invisible)
        model_ignore(model, "node '%.200s', %s", fbx_name(node->object).text,
                     is_lod ? "a lower level of detail" : "which is invisible");
}

// Not inlined, so that its Lines are not on the stack for each level of the hierarchy.
__attribute__((noinline)) static bool add_node(FbxNodes *nodes, Model *model, FbxNode node,
                                               bool is_first_child, Error *error) {
    uint32_t above = node.parent == NO_INDEX ? 0 : nodes->list.items[node.parent].index;
    FbxLocal local = fbx_local_of(nodes->scene, node.object);
    Trs own, compensator;
    node.pivots = fbx_pivots_of(nodes->scene, node.object);
    find_inheritance(nodes, &node);
    fbx_pose_node(nodes, &node, &local, &own, &compensator);
    if (node.has_compensator && !add_trs_node(model, above, "", &compensator, error))
        return false;
    node.index = (uint32_t)model->contents.count;
    if (!add_trs_node(model, node.has_compensator ? node.index - 1 : above,
                      fbx_name(node.object).text, &own, error) ||
        !add_weights(nodes, model, &node, error))
        return false;
    find_visibility(nodes, model, &node, is_first_child);
    uint32_t *first = &nodes->by_object[fbx_index_of(nodes->scene, node.object)];
    *first = MIN(*first, (uint32_t)nodes->list.count);
    return ARRAY_PUSH(&nodes->list, node) || fail_memory(error);
}

static bool add_children(FbxNodes *nodes, Model *model, uint32_t parent, int depth, Error *error) {
    if (depth == MAX_DEPTH)
        return FAIL_INPUT(error,
                          "the model is damaged: its nodes are nested in a circle, or over %d deep",
                          MAX_DEPTH);
    const FbxObject *object =
        parent == NO_INDEX ? nodes->scene->root : nodes->list.items[parent].object;
    size_t first = nodes->list.count;
    uint32_t cursor = 0;
    for (const FbxLink *link;
         (link = fbx_next_link(nodes->scene, object, "Model", NULL, &cursor));) {
        uint32_t index = (uint32_t)nodes->list.count;
        if (!link->property.length &&
            !(add_node(nodes, model, (FbxNode){.object = link->child, .parent = parent},
                       index == first, error) &&
              add_children(nodes, model, index, depth + 1, error)))
            return false;
    }
    return true;
}

// The file's front axis is not applied: exporters disagree on what it means.
static Transform y_up_rotation(const FbxScene *scene) {
    double axis = fbx_setting(scene, "UpAxis", 1);
    float sign = fbx_setting(scene, "UpAxisSign", 1) < 0 ? -1 : 1;
    if (axis == 0)
        return (Transform){{{0, -sign, 0, 0}, {sign, 0, 0, 0}, {0, 0, 1, 0}}};
    if (axis == 2)
        return (Transform){{{1, 0, 0, 0}, {0, 0, sign, 0}, {0, -sign, 0, 0}}};
    return (Transform){{{1, 0, 0, 0}, {0, sign, 0, 0}, {0, 0, sign, 0}}};
}

bool fbx_add_nodes(FbxNodes *nodes, Model *model, const FbxScene *scene, Error *error) {
    const double centimetres_per_metre = 100;
    *nodes = (FbxNodes){.scene = scene};
    if (!BLOCK_RESIZE(nodes->by_object, scene->objects.count))
        return fail_memory(error);
    for (size_t i = 0; i < scene->objects.count; i++)
        nodes->by_object[i] = NO_INDEX;
    model->facts.metres_per_unit =
        (float)fbx_setting(scene, "UnitScaleFactor", 1) / centimetres_per_metre;
    Transform upright = y_up_rotation(scene);
    Trs trs = trs_from_matrix(&upright);
    return model_add_node(model, NO_INDEX, "RootNode", &trs, &upright, error) &&
           add_children(nodes, model, NO_INDEX, 0, error);
}

void fbx_nodes_free(FbxNodes *nodes) {
    ARRAY_FREE(&nodes->list);
    ARRAY_FREE(&nodes->shapes);
    free(nodes->by_object);
}
