#include "model/model_mesh.h"

#include "core/base/limit.h"

#include <string.h>

typedef struct {
    const Model *model;
    const Placements *placements;
    Transform *joints; // in the default pose
    Mesh *mesh;
    uint32_t vertex_count, triangle_count; // written so far
} Builder;

static Pose default_pose(const Builder *builder) {
    return (Pose){.joints = builder->joints, .weights = builder->model->skeleton->weights.items};
}

static bool find_default_joints(Builder *builder) {
    const Skeleton *skeleton = builder->model->skeleton;
    const Rig *rig = builder->placements->rig;
    Transform *nodes = NULL;
    bool found = BLOCK_RESIZE(nodes, skeleton->nodes.count) &&
                 BLOCK_RESIZE(builder->joints, rig->joints.count);
    for (size_t i = 0; found && i < skeleton->nodes.count; i++)
        nodes[i] = skeleton->nodes.items[i].matrix;
    if (found)
        rig_skinning_matrices(rig, nodes, builder->joints);
    free(nodes);
    return found;
}

static bool starts_part(const Placement *list, size_t index) {
    return !index || list[index].primitive->material != list[index - 1].primitive->material ||
           list[index].handedness != list[index - 1].handedness;
}

static bool create_mesh(Builder *builder) {
    const Placements *placements = builder->placements;
    uint32_t vertices = 0, triangles = 0, deltas = 0, parts = 1;
    bool glows = false;
    for (size_t i = 0; i < placements->list.count; i++) {
        const Primitive *primitive = placements->list.items[i].primitive;
        vertices += primitive->vertices.count;
        triangles += primitive->triangles.count;
        deltas += primitive->deltas.count;
        parts += i && starts_part(placements->list.items, i);
        glows |= primitive->first_glow_uv != NO_INDEX;
    }
    Mesh *mesh = builder->mesh = mesh_create(vertices, triangles, parts);
    if (!mesh)
        return false;
    Skin *skin = &mesh->skin;
    mesh->parts[0].material = material_default();
    skin->joint_count = placements->needs_skin ? (uint32_t)placements->rig->joints.count : 0;
    skin->target_count = deltas ? (uint32_t)builder->model->skeleton->weights.count : 0;
    if (glows && !(mesh->glow_uvs = calloc(vertices + 1, sizeof *mesh->glow_uvs)))
        return false;
    if (placements->needs_skin &&
        !(BLOCK_RESIZE(skin->influences, vertices) && BLOCK_RESIZE(skin->boxes, skin->joint_count)))
        return false;
    if (!deltas)
        return true;
    // One start for each vertex, one for the end, and one for add_deltas' counting sort.
    return BLOCK_RESIZE(skin->deltas, deltas) &&
           (skin->delta_starts = calloc(vertices + 2, sizeof(uint32_t)));
}

static Image *image_for(const Model *model, uint32_t index) {
    return index == NO_INDEX ? NULL : image_retain(model->images.items[index]);
}

static Material material_for(const Model *model, const Placement *placement) {
    const ModelMaterial *given = &model->materials.items[placement->primitive->material];
    Material material = given->look;
    material.handedness = placement->handedness;
    material.two_sided |= placement->handedness != 0;
    material.base.image = image_for(model, given->base_image);
    material.glow_map.image = image_for(model, given->glow_image);
    return material;
}

static void add_vertices(const Builder *builder, const Placement *placement) {
    const Model *model = builder->model;
    const Primitive *primitive = placement->primitive;
    const Transform *baked = &placement->baked;
    Mesh *mesh = builder->mesh;
    for (uint32_t i = 0; i < primitive->vertices.count; i++) {
        Vertex *vertex = &mesh->vertices[builder->vertex_count + i];
        *vertex = model->vertices.items[primitive->vertices.first + i];
        vec3_store(transform_point(baked, vec3_from(vertex->position)), vertex->position);
        vec3_store(transform_normal(baked, vec3_from(vertex->normal)), vertex->normal);
    }
    if (primitive->first_glow_uv != NO_INDEX)
        memcpy(mesh->glow_uvs + builder->vertex_count,
               model->glow_uvs.items + 2ul * primitive->first_glow_uv,
               primitive->vertices.count * sizeof *mesh->glow_uvs);
}

// A vertex with no skinning weights follows the placement's own joint.
static void add_influences(const Builder *builder, const Placement *placement) {
    const Primitive *primitive = placement->primitive;
    for (uint32_t i = 0; i < primitive->vertices.count; i++) {
        Influence influence = {{0}, {0}};
        if (placement->first_joint != NO_INDEX)
            influence = builder->model->influences.items[primitive->first_influence + i];
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            influence.joints[j] = influence.weights[j] > 0
                                      ? (uint16_t)(influence.joints[j] + placement->first_joint)
                                      : 0;
        if (!(influence.weights[0] > 0))
            influence = (Influence){{(uint16_t)placement->joint}, {1}};
        builder->mesh->skin.influences[builder->vertex_count + i] = influence;
    }
}

// Groups the morph deltas by vertex, with a counting sort. Vertex v's count goes in starts[v + 2],
// so that after the prefix sum starts[v + 1] is its write cursor, and ends as the start of v + 1.
static void add_deltas(const Builder *builder, const Placement *placement) {
    const Primitive *primitive = placement->primitive;
    const PrimitiveDelta *given = builder->model->deltas.items + primitive->deltas.first;
    Skin *skin = &builder->mesh->skin;
    uint32_t *starts = skin->delta_starts + builder->vertex_count;
    memset(starts + 1, 0, (primitive->vertices.count + 1) * sizeof *starts);
    for (uint32_t i = 0; i < primitive->deltas.count; i++)
        starts[given[i].vertex + 2]++;
    for (uint32_t i = 0; i < primitive->vertices.count; i++)
        starts[i + 1] += starts[i];
    for (uint32_t i = 0; i < primitive->deltas.count; i++) {
        MorphDelta delta = given[i].delta;
        Vec3 normal = vec3_from(delta.normal);
        delta.target += builder->model->skeleton->nodes.items[placement->node].first_weight;
        vec3_store(transform_direction(&placement->baked, vec3_from(delta.position)),
                   delta.position);
        vec3_store(vec3_scale(transform_normal(&placement->baked, normal), vec3_length(normal)),
                   delta.normal);
        skin->deltas[starts[given[i].vertex + 1]++] = delta;
    }
}

// Reverses the winding where the default pose mirrors the primitive, or fronts would become backs.
static void add_triangles(const Builder *builder, const Placement *placement) {
    const Primitive *primitive = placement->primitive;
    Mesh *mesh = builder->mesh;
    const uint32_t *corners = builder->model->corners.items + 3ul * primitive->triangles.first;
    Pose pose = default_pose(builder);
    Transform posed = mesh->skin.influences
                          ? skin_matrix(&mesh->skin, &pose, builder->vertex_count + corners[0])
                          : TRANSFORM_IDENTITY;
    bool mirrored =
        (transform_determinant(&posed) < 0) != (transform_determinant(&placement->baked) < 0);
    for (uint32_t i = 0; i < primitive->triangles.count; i++, corners += 3)
        for (int corner = 0; corner < 3; corner++)
            mesh->triangles[builder->triangle_count + i][corner] =
                builder->vertex_count + corners[mirrored ? 2 - corner : corner];
}

static void fill_mesh(Builder *builder) {
    Mesh *mesh = builder->mesh;
    const Placement *list = builder->placements->list.items;
    for (size_t i = 0, part = 0; i < builder->placements->list.count; i++) {
        const Primitive *primitive = list[i].primitive;
        if (starts_part(list, i))
            mesh->parts[part++] =
                (MeshPart){builder->triangle_count, 0, material_for(builder->model, &list[i])};
        add_vertices(builder, &list[i]);
        if (mesh->skin.influences)
            add_influences(builder, &list[i]);
        if (mesh->skin.deltas)
            add_deltas(builder, &list[i]);
        add_triangles(builder, &list[i]);
        mesh->parts[part - 1].count += primitive->triangles.count;
        builder->vertex_count += primitive->vertices.count;
        builder->triangle_count += primitive->triangles.count;
    }
}

static bool check_corners(const Mesh *mesh, Error *error) {
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        for (int corner = 0; corner < 3; corner++) {
            const float *position = mesh->vertices[mesh->triangles[i][corner]].position;
            for (int axis = 0; axis < 3; axis++)
                if (!(fabsf(position[axis]) <= LIMIT_MAGNITUDE))
                    return FAIL_INPUT(error,
                                      "a coordinate, %g, is not finite or is past the limit of %s",
                                      (double)position[axis], LIMIT_MAGNITUDE_TEXT);
        }
    }
    return true;
}

static void keep_rigged(FittedModel *fitted_model, const Builder *builder) {
    Mesh *mesh = fitted_model->rigged = mesh_retain(builder->mesh);
    fitted_model->rig = rig_retain(builder->placements->rig);
    mesh_finish(mesh);
    mesh->bounds = fitted_model->still->bounds;
    mesh->radius = fitted_model->still->radius;
    memcpy(mesh->top_color, fitted_model->still->top_color, sizeof mesh->top_color);
}

static bool build(FittedModel *fitted_model, Builder *builder, Error *error) {
    if (!find_default_joints(builder) || !create_mesh(builder))
        return fail_memory(error);
    fill_mesh(builder);
    Pose pose = default_pose(builder);
    if (builder->placements->needs_skin) {
        fitted_model->still = mesh_baked(builder->mesh, &pose, NULL);
        if (fitted_model->still && builder->model->skeleton->channels.count)
            keep_rigged(fitted_model, builder);
    } else {
        mesh_finish(builder->mesh);
        fitted_model->still = mesh_retain(builder->mesh);
    }
    return fitted_model->still ? check_corners(fitted_model->still, error) : fail_memory(error);
}

bool fitted_model_make(FittedModel *fitted_model, const Model *model, const Fit *fit,
                       Error *error) {
    Model with_clips = *model; // borrows all that it has
    with_clips.skeleton = fit->skeleton ? fit->skeleton : model->skeleton;
    Placements placements;
    Builder builder = {.model = &with_clips, .placements = &placements};
    *fitted_model = (FittedModel){.skeleton = skeleton_retain(with_clips.skeleton)};
    bool made = placements_find(&placements, &with_clips, fit, error) &&
                build(fitted_model, &builder, error);
    placements_free(&placements);
    mesh_release(builder.mesh);
    free(builder.joints);
    if (!made)
        fitted_model_release(fitted_model);
    return made;
}

FittedModel fitted_model_retain(const FittedModel *fitted_model) {
    return (FittedModel){mesh_retain(fitted_model->still), skeleton_retain(fitted_model->skeleton),
                         fitted_model->rigged ? mesh_retain(fitted_model->rigged) : NULL,
                         fitted_model->rig ? rig_retain(fitted_model->rig) : NULL};
}

void fitted_model_release(FittedModel *fitted_model) {
    skeleton_release(fitted_model->skeleton);
    mesh_release(fitted_model->still);
    mesh_release(fitted_model->rigged);
    rig_release(fitted_model->rig);
    *fitted_model = (FittedModel){0};
}
