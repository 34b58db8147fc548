#include "model/gltf/gltf_nodes.h"

#include "core/base/limit.h"
#include "model/gltf/gltf_accessor.h"
#include "model/gltf/gltf_mesh.h"

// A node that is yet to be added.
typedef struct {
    size_t index;
    uint32_t parent, depth;
    bool is_shown;
} Visit;

typedef struct {
    Gltf *gltf;
    ARRAY(Visit) stack;    // explicit, since a long chain of nodes would overflow the call stack
    ARRAY(size_t) sources; // by the model's node: its index in the file
} Traversal;

static const json_t *node_at(const Gltf *gltf, size_t index) {
    return json_array_get(json_object_get(gltf->root, "nodes"), index);
}

// Converts a column-major 4x4 matrix, dropping its last row.
static Transform from_columns(const float columns[16]) {
    Transform transform;
    for (int i = 0; i < 12; i++)
        transform.rows[i / 4][i % 4] = columns[i % 4 * 4 + i / 4];
    return transform;
}

static bool read_transform(const json_t *json, Trs *trs, Transform *matrix, Error *error) {
    float columns[16] = {0};
    *trs = TRS_IDENTITY;
    if (!gltf_floats(json, "matrix", 16, columns, error) ||
        !gltf_floats(json, "translation", 3, trs->translation, error) ||
        !gltf_floats(json, "rotation", 4, trs->rotation, error) ||
        !gltf_floats(json, "scale", 3, trs->scale, error))
        return false;
    *matrix = json_object_get(json, "matrix") ? from_columns(columns) : trs_matrix(trs);
    if (json_object_get(json, "matrix"))
        *trs = trs_from_matrix(matrix);
    return true;
}

static bool read_instances(Gltf *gltf, const json_t *attributes, Range *instances, Error *error) {
    Accessor parts[3];
    static const char *const names[] = {"TRANSLATION", "ROTATION", "SCALE"};
    static const unsigned widths[] = {3, 4, 3};
    size_t count = 0;
    for (unsigned i = 0; i < 3; i++) {
        if (!gltf_accessor(gltf, json_object_get(attributes, names[i]), widths[i], widths[i],
                           &parts[i], error))
            return false;
        if (count && parts[i].bytes && parts[i].count != count)
            return FAIL_INPUT(error, "the model is damaged: its lists differ in length");
        count = MAX(count, parts[i].count);
    }
    if (gltf->model->instances.count + count > LIMIT_NODES)
        return FAIL_INPUT(error, "the model is past the limit of 1,000,000 instances");
    *instances = (Range){(uint32_t)gltf->model->instances.count, (uint32_t)count};
    for (size_t i = 0; i < count; i++) {
        Trs trs = TRS_IDENTITY;
        float *values[] = {trs.translation, trs.rotation, trs.scale};
        for (int part = 0; part < 3; part++)
            if (i < parts[part].count)
                accessor_floats(&parts[part], i, values[part]);
        if (!ARRAY_PUSH(&gltf->model->instances, trs_matrix(&trs)))
            return fail_memory(error);
    }
    return true;
}

// Reads the mesh, the default morph weights and the instances of the node added last.
static bool read_content(Gltf *gltf, const json_t *json, const json_t *mesh, size_t mesh_index,
                         Error *error) {
    Model *model = gltf->model;
    Content *content = &model->contents.items[model->contents.count - 1];
    size_t first = model->skeleton->weights.count, targets = gltf_target_count(mesh);
    const json_t *weights = json_object_get(json, "weights");
    weights = weights ? weights : json_object_get(mesh, "weights");
    if (!gltf_mesh(gltf, mesh, mesh_index, &content->primitives, error) ||
        !model_add_weights(model, (uint32_t)targets, error))
        return false;
    for (size_t i = 0; i < targets; i++)
        model->skeleton->weights.items[first + i] = (float)clamp(
            json_number_value(json_array_get(weights, i)), -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE);
    return read_instances(
               gltf, json_object_get(gltf_extension(json, "EXT_mesh_gpu_instancing"), "attributes"),
               &content->instances, error) ||
           FAIL_AT(error, "EXT_mesh_gpu_instancing: ");
}

// Pushes in reverse, so that the nodes come off the stack in the file's order.
static bool push_nodes(Traversal *traversal, const json_t *references, Visit visit, Error *error) {
    for (size_t i = json_array_size(references); i-- > 0;) {
        if (!gltf_find(traversal->gltf, "nodes", json_array_get(references, i), &visit.index,
                       error))
            return false;
        if (traversal->stack.count == LIMIT_NODES)
            return FAIL_INPUT(error, "the model is past the limit of " LIMIT_NODES_TEXT);
        if (!ARRAY_PUSH(&traversal->stack, visit))
            return fail_memory(error);
    }
    return true;
}

static bool add_node(Traversal *traversal, Visit visit, Error *error) {
    Gltf *gltf = traversal->gltf;
    Model *model = gltf->model;
    const json_t *json = node_at(gltf, visit.index), *reference = json_object_get(json, "mesh");
    size_t mesh_index = 0;
    const json_t *mesh =
        reference ? gltf_find(gltf, "meshes", reference, &mesh_index, error) : NULL;
    uint32_t node = (uint32_t)model->contents.count;
    Trs trs;
    Transform matrix;
    if (visit.depth > gltf_count(gltf, "nodes"))
        return FAIL_INPUT(error, "the model is damaged: the node is its own descendant");
    if ((reference && !mesh) || !read_transform(json, &trs, &matrix, error) ||
        !model_add_node(model, visit.parent, gltf_text(json, "name", gltf_text(mesh, "name", "")),
                        &trs, &matrix, error) ||
        !(ARRAY_PUSH(&traversal->sources, visit.index) || fail_memory(error)))
        return false;
    if (!gltf->nodes[visit.index])
        gltf->nodes[visit.index] = node + 1;
    model->contents.items[node].is_invisible =
        !visit.is_shown ||
        json_is_false(json_object_get(gltf_extension(json, "KHR_node_visibility"), "visible"));
    if (mesh && !visit.is_shown)
        model_ignore(model, "meshes outside the default scene");
    return (!mesh || !visit.is_shown || read_content(gltf, json, mesh, mesh_index, error)) &&
           push_nodes(traversal, json_object_get(json, "children"),
                      (Visit){0, node, visit.depth + 1, visit.is_shown}, error);
}

static bool drain_stack(Traversal *traversal, Error *error) {
    while (traversal->stack.count) {
        Visit visit = traversal->stack.items[--traversal->stack.count];
        if (!add_node(traversal, visit, error))
            return FAIL_AT(error, "nodes[%zu]: ", visit.index);
    }
    return true;
}

static bool add_scene(Traversal *traversal, Error *error) {
    const Gltf *gltf = traversal->gltf;
    const json_t *reference = json_object_get(gltf->root, "scene"),
                 *scene = json_array_get(json_object_get(gltf->root, "scenes"), 0);
    if (scene && reference && !(scene = gltf_find(gltf, "scenes", reference, &(size_t){0}, error)))
        return FAIL_AT(error, "scene: ");
    return (push_nodes(traversal, json_object_get(scene, "nodes"), (Visit){0, NO_INDEX, 0, true},
                       error) ||
            FAIL_AT(error, "scenes: ")) &&
           drain_stack(traversal, error);
}

// Adds the root nodes that the scene does not list. They are shown only if the file has no scenes.
static bool add_other_roots(Traversal *traversal, Error *error) {
    const Gltf *gltf = traversal->gltf;
    size_t count = gltf_count(gltf, "nodes");
    bool *is_child = calloc(count + 1, sizeof *is_child), added = is_child || fail_memory(error);
    for (size_t i = 0; added && i < count; i++) {
        const json_t *children = json_object_get(node_at(gltf, i), "children");
        for (size_t j = 0, child = 0; j < json_array_size(children); j++)
            if (gltf_find(gltf, "nodes", json_array_get(children, j), &child, error))
                is_child[child] = true;
    }
    for (size_t i = 0; added && i < count; i++) {
        if (is_child[i] || gltf->nodes[i])
            continue;
        Visit root = {.index = i, .parent = NO_INDEX, .is_shown = !gltf_count(gltf, "scenes")};
        added = (ARRAY_PUSH(&traversal->stack, root) || fail_memory(error)) &&
                drain_stack(traversal, error);
    }
    free(is_child);
    return added;
}

bool gltf_node(const Gltf *gltf, const json_t *reference, uint32_t *node, Error *error) {
    size_t index = 0;
    if (!gltf_find(gltf, "nodes", reference, &index, error))
        return false;
    *node = gltf->nodes[index] - 1;
    return gltf->nodes[index] || FAIL_INPUT(error, "nodes[%zu] is its own descendant", index);
}

// With no inverse bind matrices, each is the identity.
static bool read_skin(Gltf *gltf, const json_t *json, Range *skin, Error *error) {
    const json_t *joints = json_object_get(json, "joints");
    size_t count = json_array_size(joints);
    Accessor matrices;
    if (count > LIMIT_JOINTS)
        return FAIL_INPUT(error, "the model is past the limit of " LIMIT_JOINTS_TEXT);
    if (!gltf_accessor(gltf, json_object_get(json, "inverseBindMatrices"), 16, 16, &matrices,
                       error))
        return false;
    if (!count || (matrices.bytes && matrices.count < count))
        return FAIL_INPUT(error, "the skin is damaged: it has %zu joints and %zu matrices", count,
                          matrices.count);
    *skin = (Range){(uint32_t)gltf->model->joints.count, (uint32_t)count};
    for (size_t i = 0; i < count; i++) {
        float columns[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
        accessor_floats(&matrices, i, columns);
        Joint joint = {.inverse_bind = from_columns(columns)};
        if (!gltf_node(gltf, json_array_get(joints, i), &joint.node, error))
            return FAIL_AT(error, "the skin is damaged: ");
        if (!ARRAY_PUSH(&gltf->model->joints, joint))
            return fail_memory(error);
    }
    return true;
}

// Runs after every node is added, since a joint may be any node.
static bool add_skin(Gltf *gltf, const json_t *reference, Content *content, Error *error) {
    size_t index = 0;
    const json_t *json = gltf_find(gltf, "skins", reference, &index, error);
    if (!json)
        return false;
    if (!gltf->skins[index].count && !read_skin(gltf, json, &gltf->skins[index], error))
        return FAIL_AT(error, "skins[%zu]: ", index);
    content->skin = gltf->skins[index];
    return true;
}

bool gltf_read_nodes(Gltf *gltf, Error *error) {
    Traversal traversal = {.gltf = gltf};
    bool read = add_scene(&traversal, error) && add_other_roots(&traversal, error);
    for (size_t i = 0; read && i < traversal.sources.count; i++) {
        const json_t *skin = json_object_get(node_at(gltf, traversal.sources.items[i]), "skin");
        Content *content = &gltf->model->contents.items[i];
        read = !skin || !content->primitives.count || add_skin(gltf, skin, content, error) ||
               FAIL_AT(error, "nodes[%zu]: ", traversal.sources.items[i]);
    }
    ARRAY_FREE(&traversal.stack);
    ARRAY_FREE(&traversal.sources);
    return read;
}
