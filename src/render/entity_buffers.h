// Every entity's transform and paint, resident on the GPU as buffer textures. Only the pages that
// the scene's journal names are sent again. Zeroed, it holds nothing.
#pragma once

#include "render/gl.h"
#include "scene/scene.h"

typedef struct {
    GLuint buffers[2], textures[2]; // transforms, paints
    uint32_t capacity;
    uint64_t version; // of the scene, as last sent
    uint64_t *stale_pages;
} EntityBuffers;

// Also binds the textures, and adds the bytes sent to *uploaded.
bool entity_buffers_update(EntityBuffers *buffers, const Gl *gl, const Scene *scene,
                           uint64_t *uploaded, Error *error);
// Call it too before turning to another scene.
void entity_buffers_free(EntityBuffers *buffers, const Gl *gl);
