#include "model/fbx/fbx_deformers.h"

static size_t point_count(const FbxDeformers *deformers) {
    return deformers->positions.count / 3;
}

static bool is_index(double number, size_t count) {
    return number >= 0 && number < (double)count;
}

// ---- Skins.

typedef struct {
    FbxDeformers *deformers;
    Model *model;
    size_t first_joint;
    Transform geometric;
    Numbers indices, weights, matrix; // of the cluster that is being read
} SkinReader;

static bool add_joint(const SkinReader *reader, uint32_t node, const Transform *from_mesh,
                      uint16_t *joint, Error *error) {
    *joint = (uint16_t)MIN(reader->model->joints.count - reader->first_joint, UINT16_MAX);
    return ARRAY_PUSH(&reader->model->joints,
                      (Joint){node, transform_product(from_mesh, &reader->geometric)}) ||
           fail_memory(error);
}

static void add_cluster_weights(const SkinReader *reader, uint16_t joint) {
    bool has_more = false;
    for (size_t i = 0; i < MIN(reader->indices.count, reader->weights.count); i++) {
        float weight = (float)reader->weights.items[i];
        if (!is_index(reader->indices.items[i], point_count(reader->deformers)) ||
            !isfinite(weight))
            continue;
        Influence *influence = &reader->deformers->influences[(size_t)reader->indices.items[i]];
        has_more |= weight > 0 && influence->weights[JOINTS_PER_VERTEX - 1] > 0;
        influence_add(influence, joint, weight);
    }
    if (has_more)
        model_ignore(reader->model, PRIMITIVE_MORE_JOINTS);
}

// A cluster is one bone's weights. Its Transform goes from the mesh's node to the bone, as they
// were bound.
static bool read_cluster(SkinReader *reader, const FbxObject *cluster, Error *error) {
    const FbxNodes *nodes = reader->deformers->nodes;
    const FbxFile *file = &nodes->scene->file;
    if (!fbx_array(file, cluster->record, "Indexes", &reader->indices, error) ||
        !fbx_array(file, cluster->record, "Weights", &reader->weights, error) ||
        !fbx_array(file, cluster->record, "Transform", &reader->matrix, error))
        return false;
    if (!reader->indices.count)
        return true;
    const FbxLink *link = fbx_next_link(nodes->scene, cluster, "Model", NULL, &(uint32_t){0});
    uint32_t bone = link ? nodes->by_object[fbx_index_of(nodes->scene, link->child)] : NO_INDEX;
    if (bone == NO_INDEX || reader->matrix.count != 16) {
        model_warn(reader->model, "bone '%.200s' is missing, so its vertices do not follow it",
                   fbx_name(link ? link->child : cluster).text);
        return true;
    }
    Transform from_mesh;
    for (int i = 0; i < 12; i++)
        from_mesh.rows[i % 3][i / 3] = (float)reader->matrix.items[i / 3 * 4 + i % 3];
    uint16_t joint;
    if (!add_joint(reader, nodes->list.items[bone].index, &from_mesh, &joint, error))
        return false;
    add_cluster_weights(reader, joint);
    return true;
}

// A point with no weights follows the mesh's node, through its geometric transform.
static bool bind_loose_points(const SkinReader *reader, Error *error) {
    bool has_joint = false;
    uint16_t joint = 0;
    for (size_t i = 0; i < point_count(reader->deformers); i++) {
        Influence *influence = &reader->deformers->influences[i];
        if (influence->weights[0] > 0)
            continue;
        if (!has_joint &&
            !add_joint(reader, reader->deformers->node->index, &TRANSFORM_IDENTITY, &joint, error))
            return false;
        has_joint = true;
        *influence = (Influence){{joint}, {1}};
    }
    return true;
}

static bool read_skin(FbxDeformers *deformers, Model *model, const FbxObject *skin, Error *error) {
    const FbxScene *scene = deformers->nodes->scene;
    SkinReader reader = {deformers, model, model->joints.count,
                         .geometric = fbx_geometric_transform(scene, deformers->node->object)};
    Slice type = fbx_string(&scene->file, fbx_child(&scene->file, skin->record, "SkinningType"), 0);
    if (slice_is(type, "DualQuaternion") || slice_is(type, "Blend"))
        model_warn(model,
                   "'%.200s' is skinned by dual quaternions, and Picket blends linearly, so its "
                   "joints are thinner as they twist",
                   fbx_name(deformers->node->object).text);
    deformers->influences = calloc(point_count(deformers) + 1, sizeof(Influence));
    bool read = deformers->influences || fail_memory(error);
    uint32_t cursor = 0;
    for (const FbxLink *link;
         read && (link = fbx_next_link(scene, skin, "Deformer", "Cluster", &cursor));)
        read = read_cluster(&reader, link->child, error);
    read = read && bind_loose_points(&reader, error);
    ARRAY_FREE(&reader.indices);
    ARRAY_FREE(&reader.weights);
    ARRAY_FREE(&reader.matrix);
    return read;
}

bool fbx_deformers_read(FbxDeformers *deformers, Model *model, const FbxNodes *nodes,
                        const FbxNode *node, Error *error) {
    const FbxScene *scene = nodes->scene;
    const FbxLink *mesh = fbx_next_link(scene, node->object, "Geometry", "Mesh", &(uint32_t){0});
    *deformers = (FbxDeformers){.nodes = nodes, .node = node};
    if (!mesh)
        return true;
    if (fbx_next_link(scene, mesh->child, "Deformer", "VertexCacheDeformer", &(uint32_t){0}))
        model_warn(model, "'%.200s' is animated by a vertex cache, which is not read",
                   fbx_name(node->object).text);
    if (fbx_child(&scene->file, mesh->child->record, "Shape"))
        model_warn(model,
                   "the blend shapes of '%.200s' are in FBX 2011's form, which is not read; export "
                   "it again as a newer FBX",
                   fbx_name(node->object).text);
    const FbxLink *skin = fbx_next_link(scene, mesh->child, "Deformer", "Skin", &(uint32_t){0});
    if (!skin && !node->shapes.count)
        return true;
    deformers->geometry = mesh->child;
    bool read =
        fbx_array(&scene->file, mesh->child->record, "Vertices", &deformers->positions, error) &&
        fbx_array(&scene->file, mesh->child->record, "PolygonVertexIndex", &deformers->polygons,
                  error) &&
        ((deformers->is_matched = calloc(deformers->polygons.count + 1, sizeof(bool))) ||
         fail_memory(error)) &&
        (!skin || read_skin(deformers, model, skin->child, error));
    return read || (!error->out_of_memory &&
                    FAIL_AT(error, "the mesh '%.200s' is damaged: ", fbx_name(node->object).text));
}

// ---- Matching.

// Returns NO_INDEX if the corner names no control point.
static uint32_t point_of_corner(const FbxDeformers *deformers, size_t corner) {
    double point = deformers->polygons.items[corner];
    point = point < 0 ? -point - 1 : point;
    return is_index(point, point_count(deformers)) ? (uint32_t)point : NO_INDEX;
}

// Assimp's reading of a number in a text file may be out by a few roundings.
static bool is_at(const FbxDeformers *deformers, uint32_t point, const float position[3]) {
    const double rounding = 1e-6;
    bool is_same = point != NO_INDEX;
    for (size_t i = 0; is_same && i < 3; i++)
        is_same = fabs(deformers->positions.items[3 * (size_t)point + i] - position[i]) <=
                  rounding * (fabsf(position[i]) + rounding);
    return is_same;
}

// Takes the polygon of the corners from `first` to `last`, if it is the next of the mesh.
static void try_polygon(FbxDeformers *deformers, size_t first, size_t last, const float *positions,
                        size_t count) {
    size_t next = deformers->points.count;
    if (deformers->is_matched[first] || last - first >= count - next)
        return;
    for (size_t i = first; i <= last; i++)
        if (!is_at(deformers, point_of_corner(deformers, i), positions + 3 * (next + i - first)))
            return;
    deformers->is_matched[first] = true;
    for (size_t i = first; i <= last; i++)
        deformers->points.items[deformers->points.count++] = point_of_corner(deformers, i);
}

// Assimp makes a mesh for each material, of its polygons in the file's order.
bool fbx_deformers_match(FbxDeformers *deformers, Model *model, const float *positions,
                         size_t count, Error *error) {
    deformers->points.count = 0;
    if (!deformers->geometry)
        return true;
    if (!ARRAY_RESERVE(&deformers->points, count))
        return fail_memory(error);
    for (size_t first = 0, last = 0;
         last < deformers->polygons.count && deformers->points.count < count; last++) {
        if (deformers->polygons.items[last] < 0) {
            try_polygon(deformers, first, last, positions, count);
            first = last + 1;
        }
    }
    if (deformers->points.count < count) {
        deformers->points.count = 0;
        model_warn(model,
                   "part of '%.200s' does not follow its bones or blend shapes: its polygons "
                   "cannot be told apart",
                   fbx_name(deformers->node->object).text);
    }
    return true;
}

// ---- Blend shapes.

typedef struct {
    const FbxDeformers *deformers;
    const float *normals; // by the mesh's vertex, or NULL
    uint32_t target;
    Numbers indices, offsets, normal_offsets, percents;
    uint32_t *entries; // by control point: its place in those, or NO_INDEX
} ShapeReader;

static Vec3 vector_at(const Numbers *numbers, size_t index) {
    return 3 * index + 2 < numbers->count
               ? (Vec3){numbers->items[3 * index], numbers->items[3 * index + 1],
                        numbers->items[3 * index + 2]}
               : (Vec3){0, 0, 0};
}

static MorphDelta read_delta(const void *context, uint32_t source) {
    const ShapeReader *reader = context;
    uint32_t entry = reader->entries[reader->deformers->points.items[source]];
    MorphDelta delta = {.target = reader->target};
    if (entry == NO_INDEX)
        return delta;
    Vec3 offset = vector_at(&reader->offsets, entry),
         turn = vector_at(&reader->normal_offsets, entry);
    vec3_store(offset, delta.position);
    if (reader->normals && vec3_length(offset) > 0 && vec3_length(turn) > 0) {
        Vec3 normal = vec3_from(reader->normals + 3 * (size_t)source);
        vec3_store(vec3_sub(vec3_normalize(vec3_add(normal, turn)), normal), delta.normal);
    }
    return delta;
}

// Where others list a channel's peaks, Blender has the percentage by which each vertex moves.
static void scale_offsets(const ShapeReader *reader) {
    if (reader->percents.count > 1 && 3 * reader->percents.count == reader->offsets.count)
        for (size_t i = 0; i < reader->offsets.count; i++)
            reader->offsets.items[i] *= reader->percents.items[i / 3] / 100;
}

static bool read_shape(ShapeReader *reader, const FbxShape *listed, Error *error) {
    const FbxObject *shape = listed->shape;
    const FbxFile *file = &reader->deformers->nodes->scene->file;
    size_t count = point_count(reader->deformers);
    if (!fbx_array(file, shape->record, "Indexes", &reader->indices, error) ||
        !fbx_array(file, shape->record, "Vertices", &reader->offsets, error) ||
        !fbx_array(file, shape->record, "Normals", &reader->normal_offsets, error) ||
        !fbx_array(file, listed->is_alone ? listed->channel->record : NULL, "FullWeights",
                   &reader->percents, error))
        return !error->out_of_memory &&
               FAIL_AT(error, "the blend shape '%.200s' is damaged: ", fbx_name(shape).text);
    scale_offsets(reader);
    for (size_t i = 0; i < count; i++)
        reader->entries[i] = NO_INDEX;
    for (size_t i = 0; i < reader->indices.count; i++)
        if (is_index(reader->indices.items[i], count))
            reader->entries[(size_t)reader->indices.items[i]] = (uint32_t)i;
    return true;
}

bool fbx_deformers_apply(const FbxDeformers *deformers, Model *model,
                         const PrimitiveBuilder *builder, const float *normals, Error *error) {
    if (!deformers->points.count)
        return true;
    for (uint32_t i = 0; builder->influences && i < builder->vertex_count; i++)
        builder->influences[i] =
            deformers->influences[deformers->points.items[primitive_builder_source(builder, i)]];
    ShapeReader reader = {.deformers = deformers, .normals = normals};
    bool added = BLOCK_RESIZE(reader.entries, point_count(deformers)) || fail_memory(error);
    for (; added && reader.target < deformers->node->shapes.count; reader.target++) {
        const FbxShape *shape =
            &deformers->nodes->shapes.items[deformers->node->shapes.first + reader.target];
        added = shape->geometry != deformers->geometry ||
                (read_shape(&reader, shape, error) &&
                 primitive_builder_add_target(model, builder, read_delta, &reader, error));
    }
    free(reader.entries);
    ARRAY_FREE(&reader.indices);
    ARRAY_FREE(&reader.offsets);
    ARRAY_FREE(&reader.normal_offsets);
    ARRAY_FREE(&reader.percents);
    return added;
}

void fbx_deformers_free(FbxDeformers *deformers) {
    ARRAY_FREE(&deformers->positions);
    ARRAY_FREE(&deformers->polygons);
    ARRAY_FREE(&deformers->points);
    free(deformers->is_matched);
    free(deformers->influences);
}
