// The GPU's copy of every entity's transform and paint, which shaders read by slot; see
// entities.glsl.
//
// They are array textures of 256 entities a row and up to 1,024 rows a layer, which every OpenGL
// 3.3 driver supports. An update uploads only the pages of 32 entities in which the scene's journal
// has a change. A zeroed EntityTextures is empty.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/scene.h"

typedef struct {
    GLuint textures[2];    // transforms, paints
    uint32_t capacity;     // entities
    uint64_t version;      // the scene's version at the last upload
    uint64_t *stale_pages; // scratch: a bit for each page, all clear between updates
} EntityTextures;

// Brings the textures up to date with the scene, binds them, and adds the bytes sent to *uploaded.
// Returns false if memory runs out, and the textures are then empty.
bool entity_textures_update(EntityTextures *entities, const Gl *gl, const Scene *scene,
                            uint64_t *uploaded);
// As entity_textures_update, but replaces the contents with the given arrays.
bool entity_textures_fill(EntityTextures *entities, const Gl *gl, const Transform *transforms,
                          const Paint *paints, uint32_t count, uint64_t *uploaded);
void entity_textures_bind(const EntityTextures *entities, const Gl *gl);
// Frees the textures. Call it also before updating from a different scene.
void entity_textures_free(EntityTextures *entities, const Gl *gl);
