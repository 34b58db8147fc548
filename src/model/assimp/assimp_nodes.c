#include "model/assimp/assimp_nodes.h"

#include <string.h>

static const struct aiMetadataEntry *find_entry(const struct aiMetadata *metadata,
                                                const char *key) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (strcmp(metadata->mKeys[i].data, key) == 0 && metadata->mValues[i].mData)
            return &metadata->mValues[i];
    return NULL;
}

double assimp_metadata_number(const struct aiMetadata *metadata, const char *key,
                              double otherwise) {
    const struct aiMetadataEntry *entry = find_entry(metadata, key);
    switch (entry ? entry->mType : AI_AISTRING) {
    case AI_BOOL: return *(const bool *)entry->mData;
    case AI_INT32: return *(const int32_t *)entry->mData;
    case AI_FLOAT: return *(const float *)entry->mData;
    case AI_DOUBLE: return *(const double *)entry->mData;
    default: return otherwise;
    }
}

const char *assimp_metadata_text(const struct aiMetadata *metadata, const char *key) {
    const struct aiMetadataEntry *entry = find_entry(metadata, key);
    return entry && entry->mType == AI_AISTRING ? ((const struct aiString *)entry->mData)->data
                                                : "";
}

Transform assimp_transform(const struct aiMatrix4x4 *matrix) {
    Transform transform;
    memcpy(&transform, matrix, sizeof transform);
    return transform;
}

bool assimp_is_helper(const struct aiNode *node) {
    return strstr(node->mName.data, ASSIMP_HELPER_MARK) != NULL;
}

uint32_t node_map_find(const NodeMap *map, const char *name) {
    uint32_t index = names_find(&map->names, name);
    return index < map->named.count ? map->named.items[index] : NO_INDEX;
}

static bool note_name(NodeMap *map, const struct aiNode *node, uint32_t index, Error *error) {
    uint32_t known = names_find(&map->names, node->mName.data);
    if (known >= map->named.count)
        return names_add(&map->names, node->mName.data, error) &&
               (ARRAY_PUSH(&map->named, index) || fail_memory(error));
    if (map->sources.items[map->named.items[known]]->mNumMeshes && !node->mNumMeshes)
        map->named.items[known] = index;
    return true;
}

// FBX says which axis is up. Assimp 5.2 only reports it; later versions rotate the root node.
static Transform y_up_rotation(const struct aiScene *scene) {
    if (assimp_metadata_number(scene->mMetaData, "UpAxis", 1) != 2 ||
        scene->mRootNode->mTransformation.b3 != 0)
        return TRANSFORM_IDENTITY;
    float sign = assimp_metadata_number(scene->mMetaData, "UpAxisSign", 1) < 0 ? -1 : 1;
    return (Transform){{{1, 0, 0, 0}, {0, 0, sign, 0}, {0, -sign, 0, 0}}};
}

static bool add_node(Model *model, const struct aiScene *scene, NodeMap *map,
                     const struct aiNode *node, uint32_t parent, Error *error) {
    uint32_t index = (uint32_t)map->sources.count, targets = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= scene->mNumMeshes)
            return FAIL_INPUT(error, "the model is damaged: a node names a mesh that is not there");
        targets = MAX(targets, scene->mMeshes[node->mMeshes[i]]->mNumAnimMeshes);
    }
    Transform matrix = assimp_transform(&node->mTransformation), to_y_up = y_up_rotation(scene);
    if (parent == NO_INDEX)
        matrix = transform_product(&to_y_up, &matrix);
    Trs trs = trs_from_matrix(&matrix);
    // Names that Assimp made up mean nothing to the model's author.
    bool is_own =
        !assimp_is_helper(node) && node->mName.data[0] != '<' && node->mName.data[0] != '$';
    if (!model_add_node(model, parent, is_own ? node->mName.data : "", &trs, &matrix, error) ||
        !model_add_weights(model, targets, error) ||
        !(ARRAY_PUSH(&map->sources, node) || fail_memory(error)) ||
        !note_name(map, node, index, error))
        return false;
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(model, scene, map, node->mChildren[i], index, error))
            return false;
    return true;
}

typedef enum { NOT_A_LOD, FINEST_LOD, COARSER_LOD } LodRole;

// Finds whether the node is a child of an FBX LOD group, looking through helper nodes.
static LodRole lod_role_of(const struct aiNode *node, const FbxSurvey *survey) {
    LodRole role = FINEST_LOD;
    for (; node->mParent; node = node->mParent) {
        if (node->mParent->mChildren[0] != node)
            role = COARSER_LOD;
        if (!assimp_is_helper(node->mParent))
            return fbx_node_flags(survey, node->mParent->mName.data) & FBX_LOD_GROUP ? role
                                                                                     : NOT_A_LOD;
    }
    return NOT_A_LOD;
}

void assimp_hide_nodes(Model *model, const NodeMap *map, const FbxSurvey *survey) {
    for (size_t i = 0; i < map->sources.count; i++) {
        const struct aiNode *node = map->sources.items[i];
        const char *name = node->mName.data;
        unsigned flags = fbx_node_flags(survey, name) & ~(unsigned)FBX_LOD_GROUP;
        LodRole role = flags ? lod_role_of(node, survey) : NOT_A_LOD;
        // An LOD's own visibility is ignored: it depends on where the author's camera was.
        model->contents.items[i].is_invisible =
            role == NOT_A_LOD ? flags == FBX_INVISIBLE : role == COARSER_LOD;
        if (model->contents.items[i].is_invisible)
            model_ignore(model, "node '%.200s', %s", name,
                         role == NOT_A_LOD ? "which is invisible" : "a lower level of detail");
        else if (role == NOT_A_LOD && flags & FBX_INVISIBLE)
            model_warn(
                model,
                "several nodes are called '%.200s' and only some are invisible; all are drawn",
                name);
    }
}

bool assimp_add_nodes(Model *model, const struct aiScene *scene, NodeMap *map, Error *error) {
    return add_node(model, scene, map, scene->mRootNode, NO_INDEX, error);
}
