#include "model/assimp/assimp_nodes.h"

#include <string.h>

static const struct aiMetadataEntry *find_entry(const struct aiMetadata *metadata,
                                                const char *key) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++)
        if (strcmp(metadata->mKeys[i].data, key) == 0 && metadata->mValues[i].mData)
            return &metadata->mValues[i];
    return NULL;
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

// For the node that was added last.
static void set_default_weights(Model *model, const struct aiScene *scene,
                                const struct aiNode *node) {
    Skeleton *skeleton = model->skeleton;
    uint32_t first = skeleton->nodes.items[skeleton->nodes.count - 1].first_weight;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *mesh = scene->mMeshes[node->mMeshes[i]];
        for (unsigned j = 0; j < mesh->mNumAnimMeshes; j++)
            skeleton->weights.items[first + j] = mesh->mAnimMeshes[j]->mWeight;
    }
}

static bool add_node(Model *model, const struct aiScene *scene, NodeMap *map,
                     const struct aiNode *node, uint32_t parent, Error *error) {
    uint32_t index = (uint32_t)map->sources.count, targets = 0;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        if (node->mMeshes[i] >= scene->mNumMeshes)
            return FAIL_INPUT(error, "the model is damaged: a node names a mesh that is not there");
        targets = MAX(targets, scene->mMeshes[node->mMeshes[i]]->mNumAnimMeshes);
    }
    Transform matrix = assimp_transform(&node->mTransformation);
    Trs trs = trs_from_matrix(&matrix);
    // Names that Assimp made up mean nothing to the model's author.
    bool is_own = node->mName.data[0] != '<' && node->mName.data[0] != '$';
    if (!model_add_node(model, parent, is_own ? node->mName.data : "", &trs, &matrix, error) ||
        !model_add_weights(model, targets, error) ||
        !(ARRAY_PUSH(&map->sources, node) || fail_memory(error)) ||
        !note_name(map, node, index, error))
        return false;
    set_default_weights(model, scene, node);
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(model, scene, map, node->mChildren[i], index, error))
            return false;
    return true;
}

bool assimp_add_nodes(Model *model, const struct aiScene *scene, NodeMap *map, Error *error) {
    return add_node(model, scene, map, scene->mRootNode, NO_INDEX, error);
}
