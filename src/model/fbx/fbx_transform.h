// An FBX node's transform: translation, Euler rotation and scale, with pivots and fixed rotations
// before and after. All of that comes to one TRS.
#pragma once

#include "anim/skeleton.h"
#include "model/fbx/fbx_scene.h"

typedef struct {
    Vec3 axis; // times the sine of half the angle
    double w;
} Quaternion;

// The parts that no curve animates.
typedef struct {
    Vec3 rotation_offset, rotation_pivot, scaling_offset, scaling_pivot;
    Quaternion before, after;
    int order; // of the Euler angles, as FBX numbers them
} FbxPivots;

// The parts that curves animate, by Path. Rotation is in degrees.
typedef struct {
    Vec3 values[3];
} FbxLocal;

// The properties that hold an FbxLocal's values.
extern const char *const FBX_LOCAL_PROPERTIES[3];

FbxPivots fbx_pivots_of(const FbxScene *scene, const FbxObject *node);
FbxLocal fbx_local_of(const FbxScene *scene, const FbxObject *node);
Trs fbx_compose(const FbxPivots *pivots, const FbxLocal *local);
// Returns the geometric transform, which moves a node's mesh and not its children.
Transform fbx_geometric_transform(const FbxScene *scene, const FbxObject *node);

// For animation layers: turns the Euler angles `base` by `weight` of `other` or, unless `is_added`,
// that share of the way to it.
Vec3 fbx_blend_rotations(Vec3 base, Vec3 other, double weight, bool is_added, int order);
