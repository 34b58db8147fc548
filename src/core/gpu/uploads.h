// The GPU's copies of meshes and images, made on first use. Each holds a reference to its original,
// and goes when nobody else does.
#pragma once

#include "core/base/pointer_map.h"
#include "core/gpu/data_texture.h"
#include "core/scene/mesh.h"

enum {
    ATTRIBUTE_POSITION,
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_UV,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_INSTANCE,
    ATTRIBUTE_GLOW_UV,
    ATTRIBUTE_POSE,
    ATTRIBUTE_JOINTS,
    ATTRIBUTE_WEIGHTS,
    ATTRIBUTE_DELTAS,
    ATTRIBUTE_UNIT
};
enum {
    BUFFER_VERTICES,
    BUFFER_TRIANGLES,
    BUFFER_GLOW_UVS,
    BUFFER_INFLUENCES,
    BUFFER_DELTA_STARTS,
    MESH_BUFFERS
};

typedef struct {
    Mesh *mesh;
    GLuint vertex_array, buffers[MESH_BUFFERS];
    DataTexture deltas;
    uint32_t shape_revision, skin_revision;
    uint32_t *closed_counts; // by part; NULL until it has its shape_indices.h
    bool is_deformed;        // so any twins may have parted
} MeshUpload;

typedef struct {
    Image *image;
    GLuint texture;
} ImageUpload;

typedef struct {
    ARRAY(MeshUpload) meshes;
    ARRAY(ImageUpload) images;
    PointerMap mesh_indices, image_indices; // These find an original's copy in the arrays above.
} Uploads;

// Binding fails only for want of memory.
bool uploads_bind_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh);
// Of the mesh that is bound, by part: see shape_indices.h. NULL if it has to do without.
const uint32_t *uploads_use_shape(Uploads *uploads, const Gl *gl, const Mesh *mesh);
bool uploads_bind_texture(Uploads *uploads, const Gl *gl, TextureUnit unit, const Texture *texture,
                          int largest_side);

void uploads_drop_unused(Uploads *uploads, const Gl *gl);
void uploads_free(Uploads *uploads, const Gl *gl);
