// Converts Assimp's materials to Picket's, allowing for the quirks of each format's exporters.
#pragma once

#include "model/textures.h"

#include <assimp/scene.h>

// Which set of texture coordinates a texture uses, and the transform from Assimp's to Picket's.
typedef struct {
    unsigned set;
    double matrix[2][3];
} UvTransform;

// A material of the model, and how the vertices that use it are to be read.
typedef struct {
    unsigned source;   // the material's index in Assimp's scene
    uint32_t material; // its index in the model
    UvTransform base, glow;
    bool has_linear_vertices; // vertex colours are linear, and not sRGB
} ImportedMaterial;

typedef struct {
    const struct aiScene *scene;
    Textures textures;
    bool is_from_blender, is_opacity_reversed;
    ARRAY(ImportedMaterial) imported;
} MaterialReader;

// Sets `is_opacity_reversed`. Some exporters write opacity where the format asks for transparency.
// That is assumed if some material would be invisible and none would be opaque. `is_trusted` says
// that the file's opacity is rarely reversed, as with an MTL's `d`; it is then assumed only if
// nothing would show.
void assimp_detect_reversed_opacity(MaterialReader *reader, bool is_trusted);
// Returns Assimp's material `index`, adding it to the model on first use. The pointer is valid
// until the next call. Returns NULL on failure.
const ImportedMaterial *assimp_read_material(MaterialReader *reader, unsigned index, Error *error);
// Sets the texture coordinates and the colour of `vertex` from the mesh's vertex `index`. `glow_uv`
// may be NULL.
void assimp_read_uv_and_color(const ImportedMaterial *imported, const struct aiMesh *mesh,
                              unsigned index, Vertex *vertex, float *glow_uv);
// Warns of each opacity map that cuts away most of its surface. Call it once the primitives are
// read.
void assimp_warn_of_opacity_maps(const MaterialReader *reader);
