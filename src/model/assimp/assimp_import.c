#include "model/assimp/assimp_import.h"

#include "model/assimp/assimp_clips.h"
#include "model/assimp/assimp_material.h"
#include "model/assimp/assimp_nodes.h"
#include "model/assimp/assimp_open.h"
#include "model/assimp/exporter.h"
#include "model/file_bytes.h"
#include "model/primitive_builder.h"

#include <string.h>

typedef struct {
    Model *model;
    const struct aiScene *scene;
    NodeMap nodes;
    MaterialReader materials;
    uint32_t *known_primitives; // by Assimp's mesh: its primitive's index plus one, or 0
    ARRAY(uint32_t) corners;    // scratch
} Import;

static Vec3 vector_of(struct aiVector3D vector) {
    return (Vec3){vector.x, vector.y, vector.z};
}

static bool list_corners(Import *import, const struct aiMesh *mesh, Error *error) {
    import->corners.count = 0;
    for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces; face++) {
        if (face->mNumIndices != 3 &&
            !strstr(text_string(&import->model->ignored), "points and lines"))
            model_ignore(import->model, "points and lines");
        for (unsigned i = 0; face->mNumIndices == 3 && i < 3; i++) {
            if (face->mIndices[i] >= mesh->mNumVertices)
                return FAIL_INPUT(error,
                                  "the model is damaged: a face names a vertex that is not there");
            if (!ARRAY_PUSH(&import->corners, face->mIndices[i]))
                return fail_memory(error);
        }
    }
    return true;
}

// Adds the mesh's bones to the skin that begins at `first_joint`, and sets its skinning weights.
static bool add_bones(Import *import, const struct aiMesh *mesh, const PrimitiveBuilder *builder,
                      size_t first_joint, Error *error) {
    Model *model = import->model;
    Influence *influences = calloc(mesh->mNumVertices, sizeof *influences);
    bool added = influences || fail_memory(error), has_more = false;
    for (unsigned i = 0; added && i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        Joint joint = {node_map_find(&import->nodes, bone->mName.data),
                       assimp_transform(&bone->mOffsetMatrix)};
        if (joint.node == NO_INDEX) {
            model_warn(model, "bone '%.200s' is missing, so its vertices do not follow it",
                       bone->mName.data);
            continue;
        }
        size_t index = first_joint; // the parts of one mesh each list the same bones
        while (index < model->joints.count &&
               (model->joints.items[index].node != joint.node ||
                !transform_equal(&model->joints.items[index].inverse_bind, &joint.inverse_bind)))
            index++;
        added =
            index < model->joints.count || ARRAY_PUSH(&model->joints, joint) || fail_memory(error);
        for (const struct aiVertexWeight *weight = bone->mWeights;
             weight < bone->mWeights + bone->mNumWeights; weight++) {
            if (weight->mVertexId >= mesh->mNumVertices || !isfinite(weight->mWeight))
                continue;
            has_more |= weight->mWeight > 0 &&
                        influences[weight->mVertexId].weights[JOINTS_PER_VERTEX - 1] > 0;
            influence_add(&influences[weight->mVertexId],
                          (uint16_t)MIN(index - first_joint, UINT16_MAX), weight->mWeight);
        }
    }
    for (uint32_t i = 0; added && i < builder->vertex_count; i++)
        builder->influences[i] = influences[primitive_builder_source(builder, i)];
    if (has_more)
        model_ignore(model, PRIMITIVE_MORE_JOINTS);
    free(influences);
    return added;
}

typedef struct {
    const struct aiMesh *mesh;
    uint32_t index;
} AssimpTarget;

// Assimp gives a morph target as a whole shape, so the base mesh is subtracted. Collada's relative
// targets are deltas already.
static MorphDelta read_delta(const void *context, uint32_t source) {
    const AssimpTarget *target = context;
    const struct aiMesh *mesh = target->mesh;
    const struct aiAnimMesh *shape = mesh->mAnimMeshes[target->index];
    double base = mesh->mMethod == aiMorphingMethod_MORPH_RELATIVE ? 0 : 1;
    MorphDelta delta = {.target = target->index};
    vec3_store(
        vec3_along(vector_of(shape->mVertices[source]), vector_of(mesh->mVertices[source]), -base),
        delta.position);
    if (shape->mNormals && mesh->mNormals && vec3_length(vec3_from(delta.position)) > 0)
        vec3_store(vec3_along(vector_of(shape->mNormals[source]), vector_of(mesh->mNormals[source]),
                              -base),
                   delta.normal);
    return delta;
}

static bool add_targets(Model *model, const struct aiMesh *mesh, const PrimitiveBuilder *builder,
                        Error *error) {
    for (uint32_t i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[i];
        if (shape->mVertices && shape->mNumVertices == mesh->mNumVertices &&
            !primitive_builder_add_target(model, builder, read_delta, &(AssimpTarget){mesh, i},
                                          error))
            return false;
    }
    return true;
}

static bool add_primitive(Import *import, const struct aiMesh *mesh, size_t first_joint,
                          Error *error) {
    if (!list_corners(import, mesh, error))
        return false;
    if (!import->corners.count)
        return true;
    const ImportedMaterial *imported =
        assimp_read_material(&import->materials, mesh->mMaterialIndex, error);
    if (!imported)
        return false;
    PrimitiveBuilder builder = {.corners = import->corners.items,
                                .triangle_count = import->corners.count / 3,
                                .source_count = mesh->mNumVertices,
                                .material = imported->material,
                                .has_normals = mesh->mNormals != NULL,
                                .has_joints = mesh->mNumBones > 0};
    if (!primitive_builder_begin(import->model, &builder, error))
        return false;
    for (uint32_t i = 0; i < builder.vertex_count; i++) {
        uint32_t source = primitive_builder_source(&builder, i);
        vec3_store(vector_of(mesh->mVertices[source]), builder.vertices[i].position);
        if (mesh->mNormals)
            vec3_store(vector_of(mesh->mNormals[source]), builder.vertices[i].normal);
        assimp_read_uv_and_color(imported, mesh, source, &builder.vertices[i],
                                 builder.glow_uvs ? builder.glow_uvs + 2 * (size_t)i : NULL);
    }
    if ((builder.influences && !add_bones(import, mesh, &builder, first_joint, error)) ||
        !add_targets(import->model, mesh, &builder, error))
        return false;
    primitive_builder_end(import->model, &builder);
    return true;
}

// A mesh that several nodes place shares its vertices, unless each gives it joints of its own.
static bool add_mesh(Import *import, unsigned index, size_t first_joint, Error *error) {
    Model *model = import->model;
    const struct aiMesh *mesh = import->scene->mMeshes[index];
    if (import->known_primitives[index]) {
        Primitive primitive = model->primitives.items[import->known_primitives[index] - 1];
        return ARRAY_PUSH(&model->primitives, primitive) || fail_memory(error);
    }
    size_t before = model->primitives.count;
    if (!add_primitive(import, mesh, first_joint, error))
        return false;
    if (model->primitives.count > before && !mesh->mNumBones)
        import->known_primitives[index] = (uint32_t)model->primitives.count;
    return true;
}

static bool add_content(Import *import, uint32_t index, Error *error) {
    Model *model = import->model;
    const struct aiNode *node = import->nodes.sources.items[index];
    Content *content = &model->contents.items[index];
    content->primitives.first = (uint32_t)model->primitives.count;
    content->skin.first = (uint32_t)model->joints.count;
    // For FBX, Assimp gives every morph target a default weight of 1, whatever the file says.
    bool knows_weights = !string_ends_with(import->materials.textures.model_path, ".fbx");
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *mesh = import->scene->mMeshes[node->mMeshes[i]];
        if (!add_mesh(import, node->mMeshes[i], content->skin.first, error))
            return false;
        for (unsigned j = 0; knows_weights && j < mesh->mNumAnimMeshes; j++)
            model->skeleton->weights.items[model->skeleton->nodes.items[index].first_weight + j] =
                mesh->mAnimMeshes[j]->mWeight;
    }
    content->primitives.count = (uint32_t)model->primitives.count - content->primitives.first;
    content->skin.count = (uint32_t)model->joints.count - content->skin.first;
    return true;
}

// 3D printers and CAD programs have Z up. So has Blender, which converts only some formats on
// export.
static bool is_likely_z_up(const char *path) {
    char header[512];
    file_read_start(path, header, sizeof header);
    return string_ends_with(path, ".stl") ||
           (string_ends_with(path, ".ply") && strstr(header, "Blender"));
}

static bool import_scene(Model *model, const char *path, bool with_clips, const FbxSurvey *survey,
                         Error *error) {
    MtlFacts mtl = {0};
    const struct aiScene *scene = assimp_open(model, path, with_clips, &mtl, error);
    if (!scene)
        return false;
    Import import = {
        .model = model,
        .scene = scene,
        .known_primitives = calloc(scene->mNumMeshes + 1, sizeof(uint32_t)),
        .materials = {.scene = scene, .textures = {.model = model, .model_path = path}}};
    import.materials.is_from_blender =
        mtl.is_from_blender ||
        exporter_is_blender(assimp_metadata_text(scene->mMetaData, "SourceAsset_Generator"));
    assimp_detect_reversed_opacity(&import.materials,
                                   mtl.states_opacity || import.materials.is_from_blender);
    bool read = (import.known_primitives || fail_memory(error)) &&
                assimp_add_nodes(model, scene, &import.nodes, error);
    for (uint32_t i = 0; read && i < import.nodes.sources.count; i++)
        read = add_content(&import, i, error);
    read = read && (!with_clips || assimp_add_clips(model, path, scene, &import.nodes, error));
    if (read)
        assimp_hide_nodes(model, &import.nodes, survey);
    model->facts.is_likely_z_up = is_likely_z_up(path);
    // FBX's UnitScaleFactor is in centimetres. Collada's scale is in Assimp's root node already.
    if (string_ends_with(path, ".fbx"))
        model->facts.metres_per_unit =
            assimp_metadata_number(scene->mMetaData, "UnitScaleFactor", 1) / 100;
    if (scene->mNumCameras)
        model_ignore(model, "cameras");
    if (scene->mNumLights)
        model_ignore(model, "lights");
    free(import.known_primitives);
    ARRAY_FREE(&import.corners);
    return read;
}

bool assimp_import(Model *model, const char *path, bool with_clips, Error *error) {
    FbxSurvey survey = {0};
    bool read = (!string_ends_with(path, ".fbx") || fbx_survey(&survey, path, error)) &&
                import_scene(model, path, with_clips, &survey, error);
    fbx_survey_free(&survey);
    return read;
}
