// The GPU's copies of meshes and images, made on first use. Each holds a reference to its original,
// and goes when nobody else does.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/mesh.h"

enum { ATTRIBUTE_INSTANCE = 4, ATTRIBUTE_GLOW_UV, MESH_BUFFERS = 3 };

typedef struct {
    Mesh *mesh;
    GLuint vertex_array, buffers[MESH_BUFFERS];
} MeshUpload;

typedef struct {
    Image *image;
    GLuint texture;
} ImageUpload;

typedef struct {
    ARRAY(MeshUpload) meshes;
    ARRAY(ImageUpload) images;
} Uploads;

// Both fail only for want of memory.
bool uploads_bind_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh);
bool uploads_bind_texture(Uploads *uploads, const Gl *gl, TextureUnit unit, const Texture *texture,
                          int largest_side);

void uploads_drop_unused(Uploads *uploads, const Gl *gl);
void uploads_free(Uploads *uploads, const Gl *gl);
