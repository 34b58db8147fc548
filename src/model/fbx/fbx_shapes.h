// FBX blend shapes. A channel has a percentage, and one or more shapes that it reaches in turn;
// those before the last are its in-betweens. Each shape becomes a morph target.
#pragma once

#include "model/fbx/fbx_scene.h"

typedef struct {
    const FbxObject *geometry, *channel, *shape;
    // Its weight is 1 at the percentage `peak`, and falls evenly to 0 at the nearest peak or 0 on
    // each side: below it first, and then above. Where there is none, that side is NAN.
    double peak, neighbours[2];
    bool goes_on[2]; // no peak lies beyond that neighbour, so the weight goes on falling past it
    bool is_alone;   // it is its channel's only shape
} FbxShape;

typedef ARRAY(FbxShape) FbxShapes;

// Appends the shapes of a node's meshes. Fails if one is damaged, or if memory runs out.
bool fbx_list_shapes(const FbxScene *scene, const FbxObject *node, FbxShapes *shapes, Error *error);
double fbx_default_percent(const FbxScene *scene, const FbxObject *channel);
double fbx_shape_weight(const FbxShape *shape, double percent);
