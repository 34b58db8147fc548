// Materials: how a surface looks, and where the alpha test cuts it away. Colours are in the
// screen's encoding rather than linear light.
#pragma once

#include "core/base/image.h"
#include "core/scene/region.h"

#include <stdbool.h>

#define DEFAULT_CUTOFF 0.5f
// A surface with less opacity than this counts as absent.
#define MIN_OPACITY 0.01f

typedef enum { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } Wrap;

typedef struct {
    Image *image;                  // one reference, or NULL
    Wrap wrap[2];                  // for U and V
    bool nearest_mag, nearest_min; // nearest-texel filtering when magnified; when minified
    // Unless this is empty, the image is a sprite sheet (see sheet.h), and UVs span these texels of
    // it.
    Rect frame;
} Texture;

// What the alpha of the vertices' colours multiplies.
typedef enum { VERTEX_ALPHA_UNUSED, VERTEX_ALPHA_OF_TEXEL, VERTEX_ALPHA_OF_OPACITY } VertexAlpha;

typedef struct {
    float color[3]; // multiplies the base texture and the vertex colours
    Texture base;
    float glow[3];    // emissive colour, added whatever the lighting
    Texture glow_map; // multiplies `glow`; sampled at the mesh's glow_uvs
    float cutoff;     // alpha test: a point whose nearest texel has less is cut out; 0 cuts nothing
    float opacity;    // from 0 to 1
    VertexAlpha vertex_alpha;
    bool two_sided, unlit;
    // 0 unless a pose may mirror the surface, which turns its winding inside out. It is then
    // two-sided, and this is the sign of the determinant for which its winding is right.
    int8_t handedness;
    // Its colours are interpolated and multiplied as linear light, as glTF requires. That is
    // slower, so it is set only where it makes a difference.
    bool mixes_linearly;
} Material;

Material material_default(void);
// Returns the nearest texel after wrapping, or white if the texture has no image.
Color texture_texel_at(const Texture *texture, double u, double v);
// Returns whether the alpha test discards a point, as the shaders' test does. `alpha` is the
// interpolated vertex alpha, from 0 to 1.
bool material_cuts_out(const Material *material, double u, double v, double alpha);

static inline bool material_may_cut(const Material *material) {
    return material->cutoff > 0 || material->vertex_alpha != VERTEX_ALPHA_UNUSED;
}

static inline bool material_is_see_through(const Material *material) {
    return material->opacity < 1 || material->vertex_alpha == VERTEX_ALPHA_OF_OPACITY;
}

static inline bool material_glows(const Material *material) {
    return material->glow[0] + material->glow[1] + material->glow[2] > 0;
}
