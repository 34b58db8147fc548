#include "core/gpu/data_texture.h"

#include "core/base/array.h"
#include "core/base/assertion.h"

enum { DATA_TEXTURE_SIDE = 1024 };

// Allocates a quarter more than `count` texels, so that slow growth seldom reallocates.
static void create_layers(DataTexture *data, const Gl *gl, TextureUnit unit, size_t count) {
    size_t rows = (count + count / 4) / DATA_TEXTURE_SIDE + 1,
           layers = (rows - 1) / DATA_TEXTURE_SIDE + 1;
    rows = MIN(rows, DATA_TEXTURE_SIDE);
    data_texture_free(data, gl);
    data->capacity = DATA_TEXTURE_SIDE * rows * layers;
    gl->GenTextures(1, &data->texture);
    gl_bind_texture(gl, unit, data->texture);
    gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA32F, DATA_TEXTURE_SIDE, (GLsizei)rows,
                   (GLsizei)layers, 0, GL_RGBA, GL_FLOAT, NULL);
    gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

void data_texture_fill(DataTexture *data, const Gl *gl, TextureUnit unit, const float *texels,
                       size_t count) {
    if (count > data->capacity || !data->texture)
        create_layers(data, gl, unit, count);
    ASSERT(count <= data->capacity);
    gl_bind_texture(gl, unit, data->texture);
    // Each upload is either whole rows of one layer or the last, partial row.
    for (size_t done = 0; done < count;) {
        size_t width = MIN(count - done, DATA_TEXTURE_SIDE),
               height = MIN((count - done) / width, DATA_TEXTURE_SIDE);
        gl->TexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0,
                          (GLint)(done / DATA_TEXTURE_SIDE % DATA_TEXTURE_SIDE),
                          (GLint)(done / DATA_TEXTURE_SIDE / DATA_TEXTURE_SIDE), (GLsizei)width,
                          (GLsizei)height, 1, GL_RGBA, GL_FLOAT, texels + 4 * done);
        done += width * height;
    }
}

void data_texture_free(DataTexture *data, const Gl *gl) {
    gl->DeleteTextures(1, &data->texture);
    *data = (DataTexture){0};
}
