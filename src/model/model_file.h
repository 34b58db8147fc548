// Model files, read in a contained process.
#pragma once

#include "model/load_listener.h"
#include "model/model.h"

// By the ending of its name.
bool model_is_named(const char *path);
// A sound model, to free. Errors name the file, and the listener hears the model's warnings.
Model *model_load(const char *path, const LoadListener *listener, Error *error);
