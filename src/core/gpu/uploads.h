// A cache of the GPU's copies of meshes and images, each made on first use. A copy holds a
// reference to its original, and uploads_drop_unused frees it once only such copies refer to the
// original. A zeroed Uploads is empty.
#pragma once

#include "core/base/pointer_map.h"
#include "core/gpu/data_texture.h"
#include "core/scene/mesh.h"

// Vertex attribute locations. They match those in mesh.vert, instance.glsl and skin.glsl.
enum {
    ATTRIBUTE_POSITION,
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_UV,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_INSTANCE,
    ATTRIBUTE_GLOW_UV,
    ATTRIBUTE_JOINTS,
    ATTRIBUTE_WEIGHTS,
    ATTRIBUTE_DELTAS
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
    DataTexture deltas;                     // the morph targets' offsets
    uint32_t shape_revision, skin_revision; // the mesh's revisions at the last upload
    uint32_t *closed_counts;                // by part; NULL until the welded indices are uploaded
    bool is_deformed; // its vertices have moved, so welded ones may have parted
} MeshUpload;

typedef struct {
    Image *image;
    GLuint texture;
} ImageUpload;

typedef struct {
    ARRAY(MeshUpload) meshes;
    ARRAY(ImageUpload) images;
    PointerMap mesh_indices, image_indices; // from an original to its index in the arrays above
} Uploads;

// Uploads whatever is new or changed in a mesh, which may change the bound vertex array and array
// buffer. Returns false if memory runs out.
bool uploads_update_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh);
// Binds the vertex array and the morph targets of a mesh that has been updated.
void uploads_bind_mesh(const Uploads *uploads, const Gl *gl, const Mesh *mesh);
// Adds welded indices to the bound mesh on first use, and returns each part's count of closed
// triangles; see shape_indices.h. Returns NULL if the mesh has been deformed or memory runs out,
// and the mesh's own indices must then be drawn.
const uint32_t *uploads_use_shape(Uploads *uploads, const Gl *gl, const Mesh *mesh);
// Binds a texture and sets its wrapping and filters. On first use its image is uploaded, shrunk to
// fit `largest_side` pixels. Returns false if memory runs out.
bool uploads_bind_texture(Uploads *uploads, const Gl *gl, TextureUnit unit, const Texture *texture,
                          int largest_side);

void uploads_drop_unused(Uploads *uploads, const Gl *gl);
void uploads_free(Uploads *uploads, const Gl *gl);
