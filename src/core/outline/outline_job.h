// An outline job is the input for drawing one view's outlines. It borrows all that it points to,
// which must last from outline_begin to outline_finish.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_view.h"
#include "core/scene/lod_provider.h"
#include "core/silhouette/outline_request.h"

typedef struct {
    int bits; // 0 if the precision is unknown
    bool is_float;
} DepthPrecision;

// How the scene's depth is stored. Zeroed, it is the canvas's, in OpenGL's usual way.
typedef struct {
    // If not 0, read instead of the canvas's depth; the sampler on its texture unit must neither
    // filter nor compare.
    GLuint texture;
    DepthPrecision texture_precision;
    bool is_reversed; // nearer is greater
    // A projection with depth from 0 to 1 was drawn as if from -1 to 1, and so fills half the
    // range.
    bool is_halved;
    // Clip-space depth was stored with no offset added, so a float keeps its precision near 0.
    bool has_no_offset;
} SceneDepth;

typedef struct {
    OutlineRequest request;
    GpuView gpu_view; // the request's view, as the canvas's depth was drawn
    Canvas canvas;
    SceneDepth depth;
    LodProvider lods;  // the LODs that the frame was drawn with
    uint8_t view_bit;  // STENCIL_VIEW to stay inside the view's shape, or 0
    bool decodes_srgb; // the ES target encodes sRGB, so colours must be decoded first
} OutlineJob;

// Sets the uniforms that outline_color in entities.glsl needs.
static inline void outline_set_color_uniforms(const OutlineJob *job, const GpuContext *gpu) {
    uniform_int(gpu, "u_has_one_color", job->request.one_color != NULL);
    if (gl_is_es(&gpu->gl))
        uniform_int(gpu, "u_decodes_srgb", job->decodes_srgb);
    if (job->request.one_color)
        uniform_vec3(gpu, "u_outline_color", vec3_from(job->request.one_color));
    else
        uniform_rgb(gpu, "u_outline_color", job->request.settings.color);
}
