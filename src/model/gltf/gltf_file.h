// glTF 2 and GLB, read from the specification. docs/models.md lists the extensions.
#pragma once

#include "model/model.h"

typedef enum {
    GLTF_READ,
    GLTF_FAILED,
    GLTF_FOR_ASSIMP // it needs Draco, or is glTF 1; the model has only warnings so far
} GltfResult;

// `bytes` is the whole file at `path`. Text is decoded in place.
GltfResult gltf_read(Model *model, const char *path, Text *bytes, Error *error);
