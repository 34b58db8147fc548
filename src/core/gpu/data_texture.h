// A long array of four floats at a time, for a shader's data_texel to read. It lies in an array
// texture of 1,024 by 1,024 to a layer, which any OpenGL 3.3 or ES 3.0 has room for.
#pragma once

#include "core/gpu/gl.h"

// Zeroed, it holds nothing.
typedef struct {
    GLuint texture;
    size_t capacity;
} DataTexture;

// Replaces what it holds, and leaves it bound.
void data_texture_fill(DataTexture *data, const Gl *gl, TextureUnit unit, const float *texels,
                       size_t count);
void data_texture_free(DataTexture *data, const Gl *gl);
