// Assimp's nodes as a model's, and the way back from a name, by which alone Assimp ties bones and
// channels to them.
#pragma once

#include "model/assimp/fbx_survey.h"
#include "model/model.h"

#include <assimp/scene.h>

#define ASSIMP_HELPER_MARK "_$AssimpFbx$_"

// Zeroed, it has none.
typedef struct {
    ARRAY(const struct aiNode *) sources; // by the model's node
    Names names;
    ARRAY(uint32_t) named; // by name
} NodeMap;

// Adds every node, with room for the weights of its morph targets, and nothing on it yet.
bool assimp_add_nodes(Model *model, const struct aiScene *scene, NodeMap *map, Error *error);
// Marks as invisible what the file does, and every level of detail but the first.
void assimp_hide_nodes(Model *model, const NodeMap *map, const FbxSurvey *survey);
// NO_INDEX if there is none. Where a bone and a mesh share the name, the bone.
uint32_t node_map_find(const NodeMap *map, const char *name);
// Assimp spreads one FBX node's pivots and offsets over a chain of these.
bool assimp_is_helper(const struct aiNode *node);

Transform assimp_transform(const struct aiMatrix4x4 *matrix);
// A number or a switch of any type.
double assimp_metadata_number(const struct aiMetadata *metadata, const char *key, double otherwise);
// Empty if there is none.
const char *assimp_metadata_text(const struct aiMetadata *metadata, const char *key);
