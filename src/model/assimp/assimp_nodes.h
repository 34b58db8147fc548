// Converts Assimp's node hierarchy to a model's, and finds nodes by name, which is the only way
// that Assimp ties bones and animation channels to them.
#pragma once

#include "model/assimp/fbx_survey.h"
#include "model/model.h"

#include <assimp/scene.h>

#define ASSIMP_HELPER_MARK "_$AssimpFbx$_"

// A zeroed NodeMap is empty.
typedef struct {
    ARRAY(const struct aiNode *) sources; // by the model's node
    Names names;
    ARRAY(uint32_t) named; // by index in `names`: the model's node
} NodeMap;

// Adds every node to the model and to `map`, with room for its morph weights but no Content yet.
bool assimp_add_nodes(Model *model, const struct aiScene *scene, NodeMap *map, Error *error);
// Hides the nodes that an FBX file marks as invisible, and all but the first LOD of each LOD group.
void assimp_hide_nodes(Model *model, const NodeMap *map, const FbxSurvey *survey);
// Returns the model's node of that name, or NO_INDEX. Where a bone and a mesh share a name, returns
// the bone.
uint32_t node_map_find(const NodeMap *map, const char *name);
// Returns whether the node is a helper: one of a chain over which Assimp spreads an FBX node's
// pivots and offsets.
bool assimp_is_helper(const struct aiNode *node);

Transform assimp_transform(const struct aiMatrix4x4 *matrix);
// Returns a bool, int32, float or double of the metadata, or else `otherwise`.
double assimp_metadata_number(const struct aiMetadata *metadata, const char *key, double otherwise);
// Returns a string of the metadata, or "" if there is none.
const char *assimp_metadata_text(const struct aiMetadata *metadata, const char *key);
