#include "model/model_import.h"

#include "core/base/limit.h"
#include "model/contain.h"
#include "model/model_material.h"
#include "model/model_open.h"

#include <assimp/cimport.h>
#include <cglm/cglm.h>
#include <string.h>

// One mesh of the file, where one node puts it.
typedef struct {
    const struct aiMesh *mesh;
    const struct aiNode *node;
    size_t order;
} Placement;

typedef struct {
    const struct aiScene *scene;
    mat4 upright;
    ARRAY(Placement) placements;
    size_t vertex_count, triangle_count; // in all, and then those written so far
} Import;

static size_t count_triangles(const struct aiMesh *mesh) {
    size_t count = 0;
    for (unsigned i = 0; i < mesh->mNumFaces; i++)
        count += mesh->mFaces[i].mNumIndices == 3;
    return count;
}

static bool find_placements(Import *import, const struct aiNode *node, Error *error) {
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= import->scene->mNumMeshes)
            return FAIL_INPUT(error, "the model is damaged: a node names a mesh that is not there");
        const struct aiMesh *mesh = import->scene->mMeshes[node->mMeshes[i]];
        size_t triangles = count_triangles(mesh);
        if (!triangles)
            continue;
        import->triangle_count += triangles;
        import->vertex_count += mesh->mNumVertices;
        if (import->triangle_count > LIMIT_TRIANGLES ||
            import->vertex_count > 4ul * LIMIT_TRIANGLES)
            return FAIL_INPUT(error, "the model is past the limit of " LIMIT_TRIANGLES_TEXT);
        Placement placement = {mesh, node, import->placements.count};
        if (!ARRAY_PUSH(&import->placements, placement))
            return fail_memory(error);
    }
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!find_placements(import, node->mChildren[i], error))
            return false;
    return true;
}

static int by_material(const void *first, const void *second) {
    const Placement *a = first, *b = second;
    if (a->mesh->mMaterialIndex != b->mesh->mMaterialIndex)
        return a->mesh->mMaterialIndex < b->mesh->mMaterialIndex ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

static void from_assimp(const struct aiMatrix4x4 *rows, mat4 matrix) {
    memcpy(matrix, rows, sizeof(mat4));
    glm_mat4_transpose(matrix);
}

static void world_matrix(Import *import, const struct aiNode *node, mat4 world) {
    glm_mat4_identity(world);
    for (mat4 local; node; node = node->mParent) {
        from_assimp(&node->mTransformation, local);
        glm_mat4_mul(local, world, world);
    }
    glm_mat4_mul(import->upright, world, world);
}

static const struct aiNode *find_node(const struct aiNode *node, const char *name) {
    const struct aiNode *found = strcmp(node->mName.data, name) == 0 ? node : NULL;
    for (unsigned i = 0; i < node->mNumChildren && !found; i++)
        found = find_node(node->mChildren[i], name);
    return found;
}

// For each vertex, the sum of its bones' matrices by weight, in the pose that the nodes stand in.
// The last element of each is then the sum of the weights.
static mat4 *blend_bones(Import *import, const struct aiMesh *mesh) {
    mat4 *blends = calloc(mesh->mNumVertices, sizeof *blends);
    for (unsigned i = 0; blends && i < mesh->mNumBones; i++) {
        const struct aiBone *bone = mesh->mBones[i];
        const struct aiNode *node = find_node(import->scene->mRootNode, bone->mName.data);
        mat4 pose, offset;
        world_matrix(import, node, pose);
        from_assimp(&bone->mOffsetMatrix, offset);
        glm_mat4_mul(pose, offset, pose);
        for (unsigned j = 0; node && j < bone->mNumWeights; j++) {
            struct aiVertexWeight weight = bone->mWeights[j];
            for (int column = 0; column < 4 && weight.mVertexId < mesh->mNumVertices; column++)
                glm_vec4_muladds(pose[column], weight.mWeight, blends[weight.mVertexId][column]);
        }
    }
    return blends;
}

static void place_vertex(const struct aiMesh *source, unsigned index, mat4 matrix, Vertex *vertex) {
    struct aiVector3D at = source->mVertices[index];
    glm_mat4_mulv3(matrix, (vec3){at.x, at.y, at.z}, 1, vertex->position);
    if (!source->mNormals)
        return;
    struct aiVector3D normal = source->mNormals[index];
    mat3 turn;
    glm_mat4_pick3t(matrix, turn);
    glm_mat3_inv(turn, turn);
    glm_mat3_mulv(turn, (vec3){normal.x, normal.y, normal.z}, vertex->normal);
    vec3_store(vec3_unit(vec3_from(vertex->normal)), vertex->normal);
}

static bool check_corner(const Vertex *vertex, Error *error) {
    for (int axis = 0; axis < 3; axis++)
        if (!(fabsf(vertex->position[axis]) <= LIMIT_MAGNITUDE))
            return FAIL_INPUT(error, "a coordinate, %g, is not finite or is past the limit of %s",
                              (double)vertex->position[axis], LIMIT_MAGNITUDE_TEXT);
    return true;
}

// Some files have normals that are all zeros, STL's most of all.
static void mend_normals(Mesh *mesh, uint32_t triangle) {
    Vec3 normal = vec3_unit(mesh_normal(mesh, triangle));
    for (int corner = 0; corner < 3; corner++) {
        float *own = mesh->vertices[mesh->triangles[triangle][corner]].normal;
        if (!(vec3_length(vec3_from(own)) > 0.5))
            vec3_store(normal, own);
    }
}

static bool add_triangles(Import *import, const struct aiMesh *source, bool mirrored, Mesh *mesh,
                          Error *error) {
    for (const struct aiFace *face = source->mFaces; face < source->mFaces + source->mNumFaces;
         face++) {
        if (face->mNumIndices != 3)
            continue;
        uint32_t *corners = mesh->triangles[import->triangle_count];
        for (int corner = 0; corner < 3; corner++) {
            unsigned index = face->mIndices[mirrored ? 2 - corner : corner];
            if (index >= source->mNumVertices)
                return FAIL_INPUT(error,
                                  "the model is damaged: a face names a vertex that is not there");
            corners[corner] = (uint32_t)import->vertex_count + index;
            if (!check_corner(&mesh->vertices[corners[corner]], error))
                return false;
        }
        mend_normals(mesh, (uint32_t)import->triangle_count++);
    }
    return true;
}

static bool add_placement(Import *import, const Placement *placement, const Surface *surface,
                          Mesh *mesh, Error *error) {
    const struct aiMesh *source = placement->mesh;
    mat4 world, *blends = source->mNumBones ? blend_bones(import, source) : NULL;
    if (source->mNumBones && !blends)
        return fail_memory(error);
    world_matrix(import, placement->node, world);
    bool mirrored = false;
    for (unsigned i = 0; i < source->mNumVertices; i++) {
        bool skinned = blends && blends[i][3][3] > 0;
        if (skinned)
            glm_mat4_scale(blends[i], 1 / blends[i][3][3]);
        if (i == 0)
            mirrored = glm_mat4_det(skinned ? blends[i] : world) < 0;
        Vertex *vertex = &mesh->vertices[import->vertex_count + i];
        place_vertex(source, i, skinned ? blends[i] : world, vertex);
        surface_paint_vertex(surface, source, i, vertex);
    }
    free(blends);
    bool added = add_triangles(import, source, mirrored, mesh, error);
    import->vertex_count += source->mNumVertices;
    return added;
}

static bool fill_mesh(Import *import, MaterialReader *materials, Mesh *mesh, Error *error) {
    const Placement *placements = import->placements.items;
    Surface surface;
    import->vertex_count = import->triangle_count = mesh->part_count = 0;
    for (size_t i = 0; i < import->placements.count; i++) {
        unsigned material = placements[i].mesh->mMaterialIndex;
        if (i == 0 || material != placements[i - 1].mesh->mMaterialIndex) {
            if (!surface_read(materials, material, &surface, error))
                return false;
            mesh->parts[mesh->part_count++] =
                (MeshPart){(uint32_t)import->triangle_count, 0, surface.material};
        }
        if (!add_placement(import, &placements[i], &surface, mesh, error))
            return false;
        MeshPart *part = &mesh->parts[mesh->part_count - 1];
        part->count = (uint32_t)import->triangle_count - part->first;
    }
    return true;
}

static int metadata_int(const struct aiMetadata *metadata, const char *key, int otherwise) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (strcmp(metadata->mKeys[i].data, key) == 0 && metadata->mValues[i].mType == AI_INT32)
            return *(const int32_t *)metadata->mValues[i].mData;
    return otherwise;
}

// FBX says which way is up. Assimp 5.2 only reports it; later versions turn the root node.
static void stand_upright(Import *import) {
    const struct aiScene *scene = import->scene;
    const struct aiMatrix4x4 *root = &scene->mRootNode->mTransformation;
    glm_mat4_identity(import->upright);
    if (metadata_int(scene->mMetaData, "UpAxis", 1) != 2 || root->b3 != 0)
        return;
    float sign = metadata_int(scene->mMetaData, "UpAxisSign", 1) < 0 ? -1 : 1;
    import->upright[1][1] = import->upright[2][2] = 0;
    import->upright[2][1] = sign;
    import->upright[1][2] = -sign;
}

static Mesh *flatten(Import *import, MaterialReader *materials, Error *error) {
    if (!import->placements.count) {
        error_set(error, STATUS_BAD_INPUT,
                  "the model has no triangles; points and lines are skipped");
        return NULL;
    }
    stand_upright(import);
    qsort(import->placements.items, import->placements.count, sizeof(Placement), by_material);
    // Nodes may place one mesh many times, so the file's size does not tell this.
    double bytes = (double)(import->vertex_count * sizeof(Vertex) + import->triangle_count * 12);
    contain_allow(3 * bytes, bytes / 2e7);
    Mesh *mesh = mesh_create((uint32_t)import->vertex_count, (uint32_t)import->triangle_count,
                             (uint32_t)import->placements.count);
    if (!mesh)
        fail_memory(error);
    return mesh && fill_mesh(import, materials, mesh, error) ? mesh : NULL;
}

Mesh *model_import(const char *path, Text *warnings, Error *error) {
    Import import = {.scene = model_open(path, error)};
    MaterialReader materials = {.scene = import.scene, .path = path, .warnings = warnings};
    Mesh *mesh = import.scene && find_placements(&import, import.scene->mRootNode, error)
                     ? flatten(&import, &materials, error)
                     : NULL;
    ARRAY_FREE(&import.placements);
    return mesh;
}
