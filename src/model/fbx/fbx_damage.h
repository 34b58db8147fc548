// Damage in an FBX file that still lets it open, and that each reader gets round in its own way.
#pragma once

#include "model/fbx/fbx_nodes.h"

void fbx_warn_of_damage(Model *model, const FbxNodes *nodes);
