#include "model/assimp/assimp_import.h"

#include "model/assimp/assimp_clips.h"
#include "model/assimp/assimp_material.h"
#include "model/assimp/assimp_nodes.h"
#include "model/assimp/assimp_open.h"
#include "model/assimp/exporter.h"
#include "model/fbx/fbx_clips.h"
#include "model/fbx/fbx_damage.h"
#include "model/fbx/fbx_deformers.h"
#include "model/file_bytes.h"
#include "model/primitive_builder.h"

#include <string.h>

typedef struct {
    Model *model;
    const struct aiScene *scene;
    bool is_fbx;
    NodeMap nodes; // unless it is FBX
    MaterialReader materials;
    uint32_t *known_primitives; // by Assimp's mesh: its primitive's index plus one, or 0
    FbxDeformers deformers;     // of the FBX node that is being read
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
    FbxDeformers *deformers = &import->deformers;
    if (!fbx_deformers_match(deformers, import->model, (const float *)mesh->mVertices,
                             mesh->mNumVertices, error))
        return false;
    PrimitiveBuilder builder = {.corners = import->corners.items,
                                .triangle_count = import->corners.count / 3,
                                .source_count = mesh->mNumVertices,
                                .material = imported->material,
                                .has_normals = mesh->mNormals != NULL,
                                .has_joints = import->is_fbx
                                                  ? deformers->influences && deformers->points.count
                                                  : mesh->mNumBones > 0};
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
    bool is_deformed = import->is_fbx ? fbx_deformers_apply(deformers, import->model, &builder,
                                                            (const float *)mesh->mNormals, error)
                                      : (!builder.influences ||
                                         add_bones(import, mesh, &builder, first_joint, error)) &&
                                            add_targets(import->model, mesh, &builder, error);
    if (!is_deformed)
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
    if (model->primitives.count > before && !mesh->mNumBones && !import->deformers.geometry)
        import->known_primitives[index] = (uint32_t)model->primitives.count;
    return true;
}

// The skin begins at `first_joint`, and may have joints already.
static bool add_content(Import *import, const struct aiNode *node, uint32_t index,
                        size_t first_joint, Error *error) {
    Model *model = import->model;
    size_t first_primitive = model->primitives.count;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= import->scene->mNumMeshes)
            return FAIL_INPUT(error, "the model is damaged: a node names a mesh that is not there");
        if (!add_mesh(import, node->mMeshes[i], first_joint, error))
            return false;
    }
    Content *content = &model->contents.items[index];
    content->primitives =
        (Range){(uint32_t)first_primitive, (uint32_t)(model->primitives.count - first_primitive)};
    content->skin = (Range){(uint32_t)first_joint, (uint32_t)(model->joints.count - first_joint)};
    return true;
}

static bool add_scene(Import *import, const char *path, Error *error) {
    Model *model = import->model;
    bool read = assimp_add_nodes(model, import->scene, &import->nodes, error);
    for (uint32_t i = 0; read && i < import->nodes.sources.count; i++)
        read = add_content(import, import->nodes.sources.items[i], i, model->joints.count, error);
    return read && assimp_add_clips(model, path, import->scene, &import->nodes, error);
}

// ---- FBX, of which Assimp gives only the polygons and materials.

static bool add_fbx_content(Import *import, const FbxNodes *nodes, const FbxNode *node,
                            const struct aiNode *source, Error *error) {
    Model *model = import->model;
    size_t first_joint = model->joints.count;
    bool added = fbx_deformers_read(&import->deformers, model, nodes, node, error) &&
                 add_content(import, source, node->index, first_joint, error);
    fbx_deformers_free(&import->deformers);
    // A skin's joints hold the geometric transform already.
    Transform geometric = fbx_geometric_transform(nodes->scene, node->object);
    if (!added || model->joints.count > first_joint ||
        transform_equal(&geometric, &TRANSFORM_IDENTITY))
        return added;
    model->contents.items[node->index].instances = (Range){(uint32_t)model->instances.count, 1};
    return ARRAY_PUSH(&model->instances, geometric) || fail_memory(error);
}

static bool is_same_name(const FbxObject *object, const struct aiString *name) {
    return object->name.length >= name->length &&
           (!name->length || memcmp(object->name.bytes, name->data, name->length) == 0);
}

// Both hierarchies are depth first and in the file's order, but Assimp's leaves out a few sorts of
// node. `next` is the first FBX node that has not been passed.
static bool add_fbx_contents(Import *import, const FbxNodes *nodes, const struct aiNode *source,
                             size_t *next, Error *error) {
    // Assimp spreads some of a node's transform over helpers.
    if (source->mParent && !strstr(source->mName.data, "_$AssimpFbx$_")) {
        size_t found = *next;
        while (found < nodes->list.count &&
               !is_same_name(nodes->list.items[found].object, &source->mName))
            found++;
        // Assimp may have mangled an odd name.
        found = found < nodes->list.count ? found : *next;
        if (found == nodes->list.count)
            return FAIL_INPUT(
                error, "the model is damaged: the connections of '%.200s' cannot be followed",
                source->mName.data);
        *next = found + 1;
        if (source->mNumMeshes &&
            !add_fbx_content(import, nodes, &nodes->list.items[found], source, error))
            return false;
    }
    for (unsigned i = 0; i < source->mNumChildren; i++)
        if (!add_fbx_contents(import, nodes, source->mChildren[i], next, error))
            return false;
    return true;
}

static bool add_fbx_scene(Import *import, const FbxScene *fbx, Error *error) {
    FbxNodes nodes;
    bool read = fbx_add_nodes(&nodes, import->model, fbx, error) &&
                add_fbx_contents(import, &nodes, import->scene->mRootNode, &(size_t){0}, error) &&
                fbx_add_clips(import->model, &nodes, error);
    if (read)
        fbx_warn_of_damage(import->model, &nodes);
    fbx_nodes_free(&nodes);
    return read;
}

// ---- The whole file.

// 3D printers and CAD programs have Z up. So has Blender, which converts only some formats on
// export.
static bool is_likely_z_up(const char *path) {
    char header[512];
    file_read_start(path, header, sizeof header);
    return string_ends_with(path, ".stl") ||
           (string_ends_with(path, ".ply") && strstr(header, "Blender"));
}

// `fbx` is NULL for other formats.
static bool import_scene(Model *model, const char *path, const FbxScene *fbx, Error *error) {
    MtlFacts mtl = {0};
    const struct aiScene *scene = assimp_open(model, path, &mtl, error);
    if (!scene)
        return false;
    Import import = {
        .model = model,
        .scene = scene,
        .is_fbx = fbx != NULL,
        .known_primitives = calloc(scene->mNumMeshes + 1, sizeof(uint32_t)),
        .materials = {.scene = scene, .textures = {.model = model, .model_path = path}}};
    import.materials.is_from_blender =
        mtl.is_from_blender ||
        exporter_is_blender(assimp_metadata_text(scene->mMetaData, "SourceAsset_Generator"));
    assimp_detect_reversed_opacity(&import.materials,
                                   mtl.states_opacity || import.materials.is_from_blender);
    bool read = (import.known_primitives || fail_memory(error)) &&
                (fbx ? add_fbx_scene(&import, fbx, error) : add_scene(&import, path, error));
    if (read && fbx)
        assimp_warn_of_opacity_maps(&import.materials);
    model->facts.is_likely_z_up = is_likely_z_up(path);
    if (scene->mNumCameras)
        model_ignore(model, "cameras");
    if (scene->mNumLights)
        model_ignore(model, "lights");
    free(import.known_primitives);
    ARRAY_FREE(&import.corners);
    return read;
}

bool assimp_import(Model *model, const char *path, Error *error) {
    if (!fbx_is_file(path))
        return import_scene(model, path, NULL, error);
    FbxScene fbx;
    bool read = fbx_scene_read(&fbx, path, error) && import_scene(model, path, &fbx, error);
    fbx_scene_free(&fbx);
    return read;
}
