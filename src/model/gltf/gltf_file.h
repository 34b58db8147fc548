// The entry point of Picket's own reader for glTF 2 and GLB. docs/models.md lists the extensions
// that it supports.
#pragma once

#include "model/model.h"

typedef enum {
    GLTF_READ,
    GLTF_FAILED,
    GLTF_FOR_ASSIMP // the file needs Draco, or is glTF 1; the model has only messages so far
} GltfResult;

// Fills in an empty model. `bytes` is the whole file at `path`, and may be changed, since text is
// decoded in place. After GLTF_FAILED, the model is fit only to be freed.
GltfResult gltf_read(Model *model, const char *path, Text *bytes, Error *error);
