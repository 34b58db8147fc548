// Loads a model file of any format. The glTF reader or Assimp parses it in the sandbox, and the
// result is serialised, passed back and validated.
#pragma once

#include "model/load_listener.h"
#include "model/model.h"

// Returns whether the path has the extension of a model format.
bool model_has_known_extension(const char *path);
// Returns a validated model for the caller to free, or NULL with an error that names the file. The
// model's warnings go to the listener.
Model *model_load(const char *path, const LoadListener *listener, Error *error);
