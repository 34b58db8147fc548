// Loads a model's textures, each once, and applies the rules for alpha to its materials.
//
// Each `image` result is an index in the model's images. If a texture is missing, or in an
// unsupported format such as DDS, a PNG, JPEG or TGA of the same name stands in; failing that,
// there is a warning and the result is NO_INDEX. A damaged texture is an error.
#pragma once

#include "model/model.h"
#include "text/names.h"

// Start zeroed, with `model` and `model_path` set.
typedef struct {
    Model *model;
    const char *model_path;
    Names names;
    ARRAY(uint32_t) images; // by index in `names`: the model's image, or NO_INDEX
} Textures;

// Returns whether a texture of that name has been read already, and if so gives its image.
bool textures_find(const Textures *textures, const char *name, uint32_t *image);
// Reads a texture from a file, which path_search_beside looks for near the model.
bool textures_read_file(Textures *textures, const char *name, uint32_t *image, Error *error);
// Reads a texture from an image file embedded in the model. `format` ends in the format's name, as
// "image/png" does, or is empty.
bool textures_read_bytes(Textures *textures, const char *name, const void *bytes, size_t length,
                         const char *format, uint32_t *image, Error *error);
// Adds decoded pixels under `name`. Takes ownership of `pixels`, even on failure. NULL records that
// the texture has no image.
bool textures_add(Textures *textures, const char *name, Image *pixels, uint32_t *image,
                  Error *error);
// Gives the material a new base image whose alpha comes from the image `mask`: from its alpha, or
// from its brightness if it is opaque.
bool textures_add_mask(Textures *textures, ModelMaterial *material, uint32_t mask, Error *error);
// Returns whether the alpha test discards every texel of the material's base image.
bool textures_cutoff_hides_all(const Textures *textures, const ModelMaterial *material);
// Warns if the alpha test discards the whole texture, or if the material `blends` in its file and
// has many translucent texels, which Picket alpha-tests instead.
void textures_warn_of_cutoff(const Textures *textures, const ModelMaterial *material,
                             const char *name, bool blends);
void textures_free(Textures *textures);

ModelMaterial model_material_default(void);
// Sets the opacity and the alpha cutoff by glTF's rules. `mode` is "OPAQUE", "MASK" or "BLEND", and
// `alpha` is the base colour's.
void material_use_alpha(Material *material, const char *mode, double alpha, double cutoff);

// Returns roughly the share of the area of a material's triangles that its texture cuts away.
double material_cut_share(const Model *model, uint32_t material);

// What KHR_materials_transmission and the metalness say of a material.
typedef struct {
    double factor, metalness;
    bool has_map, has_metalness_map;
} Transmission;

// Approximates transmission by lowering the opacity.
void material_use_transmission(Material *material, Transmission transmission);
