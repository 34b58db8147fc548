// Model files, read by Assimp in a contained process and flattened into one mesh.
#pragma once

#include "core/base/error.h"
#include "core/scene/mesh.h"
#include "model/listener.h"

// By the ending of its name.
bool model_is_named(const char *path);
// Errors name the file. A texture that is missing is a warning.
Mesh *model_load(const char *path, const Listener *listener, Error *error);
