// Every entity's transform and paint, resident on the GPU as array textures: 256 entities to a row
// and 1,024 rows to a layer, which any OpenGL 3.3 has room for. Only the pages that the scene's
// journal names are sent again. Zeroed, it holds nothing.
#pragma once

#include "core/base/error.h"
#include "core/gpu/gl.h"
#include "core/scene/scene.h"

typedef struct {
    GLuint textures[2]; // transforms, paints
    uint32_t capacity;
    uint64_t version; // of the scene, as last sent
    uint64_t *stale_pages;
} EntityTextures;

// Also binds the textures, and adds the bytes sent to *uploaded.
bool entity_textures_update(EntityTextures *entities, const Gl *gl, const Scene *scene,
                            uint64_t *uploaded, Error *error);
// Call it too before turning to another scene.
void entity_textures_free(EntityTextures *entities, const Gl *gl);
