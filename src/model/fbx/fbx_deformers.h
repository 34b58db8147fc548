// Gives an FBX mesh its skin and its blend shapes. Those go by the file's control points, and
// Assimp gives a vertex for each corner of each polygon, so the two are matched first.
#pragma once

#include "model/fbx/fbx_nodes.h"
#include "model/primitive_builder.h"

// The deformers of one node's mesh. A zeroed FbxDeformers has none.
typedef struct {
    const FbxNodes *nodes;
    const FbxNode *node;
    const FbxObject *geometry;
    Numbers positions, polygons; // as in the file: a polygon's last control point is complemented
    bool *is_matched;            // by corner
    Influence *influences;       // by control point; NULL with no skin
    ARRAY(uint32_t) points;      // by the vertex of the mesh that was matched last
} FbxDeformers;

// Reads the node's deformers, and adds its skin's joints to the model. Free `deformers` either way.
bool fbx_deformers_read(FbxDeformers *deformers, Model *model, const FbxNodes *nodes,
                        const FbxNode *node, Error *error);
// Finds the control points of some of the polygons, from their corners' positions in order: three
// floats each. If they are not found, it warns, and `points` is left empty.
bool fbx_deformers_match(FbxDeformers *deformers, Model *model, const float *positions,
                         size_t count, Error *error);
// Fills in the weights and adds the morph targets of the primitive of the mesh matched last.
bool fbx_deformers_apply(const FbxDeformers *deformers, Model *model,
                         const PrimitiveBuilder *builder, const float *normals, Error *error);
void fbx_deformers_free(FbxDeformers *deformers);
