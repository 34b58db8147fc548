// Bakes an FBX file's takes into a model's clips.
#pragma once

#include "model/fbx/fbx_nodes.h"

// A damaged take becomes a clip that cannot be played, so this fails only if memory runs out.
bool fbx_add_clips(Model *model, FbxNodes *nodes, Error *error);
