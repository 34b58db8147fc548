// How a surface looks, and where it is not there at all. Colours are as the screen shows them.
#pragma once

#include "core/base/image.h"

#include <stdbool.h>

#define DEFAULT_CUTOFF 0.5f
// A surface that is fainter than this is not there.
#define MIN_OPACITY 0.01f

typedef enum { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } Wrap;

typedef struct {
    Image *image; // one reference, or NULL
    Wrap wrap[2];
    bool nearest_near, nearest_far; // not smoothed where it is magnified; where it is reduced
} Texture;

// What the alpha of the vertices' colours multiplies.
typedef enum { VERTEX_ALPHA_UNUSED, VERTEX_ALPHA_OF_TEXEL, VERTEX_ALPHA_OF_OPACITY } VertexAlpha;

typedef struct {
    float color[3];
    Texture base;
    float glow[3];    // added, whatever the light
    Texture glow_map; // multiplies that, at the mesh's glow_uvs
    float cutoff;     // a point whose nearest texel has less alpha is not there; 0 cuts nothing
    float opacity;
    VertexAlpha vertex_alpha;
    bool two_sided, unlit;
} Material;

Material material_default(void);
Color texture_texel_at(const Texture *texture, double u, double v);
// The test that the shaders make too. `alpha` is the vertices', from 0 to 1.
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
