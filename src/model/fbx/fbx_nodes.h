// Converts an FBX file's hierarchy to a model's nodes.
#pragma once

#include "model/fbx/fbx_shapes.h"
#include "model/fbx/fbx_transform.h"
#include "model/model.h"

typedef struct {
    const FbxObject *object;
    uint32_t parent; // among the FbxNodes; NO_INDEX at the top
    uint32_t index;  // the model's node
    FbxPivots pivots;
    Range shapes;

    // FBX lets a node take its parent's scale along its own axes, or leave it out. It then undoes
    // that scale, and multiplies its own by that of `scale_source`, unless that is NO_INDEX.
    bool undoes_parent_scale;
    uint32_t scale_source;
    // An uneven scale cannot be undone within one TRS, so that takes an unnamed node of the
    // model's, just before `index`.
    bool has_compensator;
    Vec3 whole_scale; // with its source's, as it was last posed
} FbxNode;

// A zeroed FbxNodes is empty.
typedef struct {
    const FbxScene *scene;
    ARRAY(FbxNode) list; // depth first, in the file's order
    FbxShapes shapes;
    uint32_t *by_object; // by the scene's object: its first FbxNode, or NO_INDEX
} FbxNodes;

// Adds a root that stands the model up, and all of the scene's nodes, with their morph weights and
// visibility but no primitives. Free `nodes` even after a failure.
bool fbx_add_nodes(FbxNodes *nodes, Model *model, const FbxScene *scene, Error *error);
void fbx_nodes_free(FbxNodes *nodes);

// Gives the TRS of a node, and of its compensator if it has one. Pose its ancestors first.
void fbx_pose_node(const FbxNodes *nodes, FbxNode *node, const FbxLocal *local, Trs *own,
                   Trs *compensator);
