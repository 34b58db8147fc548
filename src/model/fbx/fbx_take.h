// An FBX take, or animation stack: layers of curves, which are blended in order into the nodes'
// transforms and the blend shapes' percentages.
#pragma once

#include "model/fbx/fbx_curve.h"
#include "model/fbx/fbx_nodes.h"

typedef enum { LAYER_ADDS, LAYER_REPLACES, LAYER_BLENDS } LayerMode; // FBX's BlendMode

typedef struct {
    LayerMode mode;
    double percent;
    FbxCurve percent_curve; // which replaces that, if it has keys
    size_t cursor;
    bool composes_rotations, multiplies_scales; // or else they are added channel by channel
} FbxLayer;

// One layer's curves for one property. A blend shape's percentage is an X.
typedef struct {
    const FbxObject *target;
    Path path;
    size_t layer;
    FbxCurve curves[3];
    size_t cursors[3];
    double defaults[3]; // where a curve has no keys
    Vec3 rest;          // the property's value with no layers
    int rotation_order;
} FbxTrack;

// A zeroed FbxTake is empty.
typedef struct {
    ARRAY(FbxLayer) layers;
    ARRAY(FbxTrack) tracks; // in the order of their layers
    double start, end;      // in seconds
    bool has_keys;
} FbxTake;

// Fills in a zeroed take, and warns of what will not play. Fails if a curve is damaged, or if
// memory runs out; free the take either way.
bool fbx_take_read(FbxTake *take, Model *model, const FbxNodes *nodes, const FbxObject *stack,
                   Error *error);
// Sets what the take animates in `locals`, which is by the scene's object; a percentage goes where
// a translation's X would. Times must not go backwards.
void fbx_take_evaluate(FbxTake *take, const FbxScene *scene, double seconds, FbxLocal *locals);
void fbx_take_free(FbxTake *take);
