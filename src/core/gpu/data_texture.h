// A data texture is a long array of vec4s on the GPU, which shaders read with data_texel in
// skin.glsl. It is stored in an array texture of up to 1,024 by 1,024 texels a layer, which every
// OpenGL 3.3 or ES 3.0 driver supports.
#pragma once

#include "core/gpu/gl.h"

// A zeroed DataTexture is empty.
typedef struct {
    GLuint texture;
    size_t capacity; // texels
} DataTexture;

// Replaces the contents with `count` texels of four floats each, growing the texture if need be.
// Leaves the texture bound to `unit`.
void data_texture_fill(DataTexture *data, const Gl *gl, TextureUnit unit, const float *texels,
                       size_t count);
void data_texture_free(DataTexture *data, const Gl *gl);
