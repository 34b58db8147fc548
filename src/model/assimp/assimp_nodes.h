// Converts Assimp's node hierarchy to a model's, and finds nodes by name, which is the only way
// that Assimp ties bones and animation channels to them.
#pragma once

#include "model/model.h"
#include "text/names.h"

#include <assimp/scene.h>

// A zeroed NodeMap is empty.
typedef struct {
    ARRAY(const struct aiNode *) sources; // by the model's node
    Names names;
    ARRAY(uint32_t) named; // by index in `names`: the model's node
} NodeMap;

// Adds every node to the model and to `map`, with room for its morph weights but no Content yet.
bool assimp_add_nodes(Model *model, const struct aiScene *scene, NodeMap *map, Error *error);
// Returns the model's node of that name, or NO_INDEX. Where a bone and a mesh share a name, returns
// the bone.
uint32_t node_map_find(const NodeMap *map, const char *name);

Transform assimp_transform(const struct aiMatrix4x4 *matrix);
// Returns a string of the metadata, or "" if there is none.
const char *assimp_metadata_text(const struct aiMetadata *metadata, const char *key);
