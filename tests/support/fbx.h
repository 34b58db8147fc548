// Writes small FBX files, as text or binary, whose unit is the centimetre.
#pragma once

#include "support.h"

// Nodes count from 1, and parent 0 is the root. A "Mesh" is a triangle of side 1, moved by `x`.
typedef struct {
    const char *name, *type;
    int parent;
    float x;
    bool is_invisible;
    // As Mixamo's joints are: turned a quarter about Z beforehand, and in the clip "Rig|spin", by
    // another over a second.
    bool spins;
} FbxNode;

// `nodes` ends with one that has no name.
void fbx_write(const char *path, int version, bool is_binary, const FbxNode *nodes);
