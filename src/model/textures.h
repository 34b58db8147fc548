// A model's images, each read once, and the materials that use them. One that is missing or in a
// format such as DDS is a warning and NO_INDEX; one that is damaged is an error.
#pragma once

#include "model/model.h"
#include "text/names.h"

// Start with its first two set.
typedef struct {
    Model *model;
    const char *model_path;
    Names names;
    ARRAY(uint32_t) images; // by name
} Textures;

// Whether that name has been read already.
bool textures_find(const Textures *textures, const char *name, uint32_t *image);
// From a file, wherever people leave it.
bool textures_read_file(Textures *textures, const char *name, uint32_t *image, Error *error);
// From a whole image file within the model. `format` ends in the format's name, or is empty.
bool textures_read_bytes(Textures *textures, const char *name, const void *bytes, size_t length,
                         const char *format, uint32_t *image, Error *error);
// Takes over `pixels`, which may be NULL for none.
bool textures_add(Textures *textures, const char *name, Image *pixels, uint32_t *image,
                  Error *error);
// Gives the material a base image whose alpha is that of the image `mask`, or its brightness if it
// has none.
bool textures_add_mask(Textures *textures, ModelMaterial *material, uint32_t mask, Error *error);
// Whether its base image has no texel that its cutoff would leave.
bool textures_cutoff_hides_all(const Textures *textures, const ModelMaterial *material);
// Says so, if the material's texture cuts all of it out, or was meant to blend and is cut instead.
void textures_warn_of_cutoff(const Textures *textures, const ModelMaterial *material,
                             const char *name, bool blends);
void textures_free(Textures *textures);

ModelMaterial model_material_default(void);
// glTF's rules for alpha: `mode` is OPAQUE, MASK or BLEND.
void material_use_alpha(Material *material, const char *mode, double alpha, double cutoff);
