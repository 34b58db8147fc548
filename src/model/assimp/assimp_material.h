// Assimp's materials as Picket's.
#pragma once

#include "model/textures.h"

#include <assimp/scene.h>

// Which of a mesh's texture coordinates a texture takes, and from Assimp's to Picket's.
typedef struct {
    unsigned set;
    double matrix[2][3];
} UvTransform;

// A material of the model, and how the vertices that use it are to be read.
typedef struct {
    unsigned source; // Assimp's index
    uint32_t material;
    UvTransform base, glow;
    bool has_linear_vertices;
} ImportedMaterial;

typedef struct {
    const struct aiScene *scene;
    Textures textures;
    bool is_from_blender, is_opacity_reversed;
    ARRAY(ImportedMaterial) imported;
} MaterialReader;

// Some exporters write opacity where the format asks for transparency. That is taken to be so where
// some material would not be there and none would be solid.
void assimp_detect_reversed_opacity(MaterialReader *reader);
// It lasts until the next call. NULL on failure.
const ImportedMaterial *assimp_read_material(MaterialReader *reader, unsigned index, Error *error);
// Sets the vertex's texture coordinates and colour. `glow_uv` may be NULL.
void assimp_read_uv_and_color(const ImportedMaterial *imported, const struct aiMesh *mesh,
                              unsigned index, Vertex *vertex, float *glow_uv);
