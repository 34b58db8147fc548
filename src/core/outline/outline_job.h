// An outline job is the input for drawing one view's outlines. It borrows all that it points to,
// which must last from outline_begin to outline_finish.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_view.h"
#include "core/gpu/lod_provider.h"
#include "core/outline/outline_settings.h"
#include "core/pick/picker.h"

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
    const Picker *picker; // up to date with its scene
    View view;            // clips only what the camera clips
    GpuView gpu_view;     // the same view, as the canvas's depth was drawn
    Canvas canvas;
    SceneDepth depth;
    OutlineSettings settings;
    OverlapRules rules;
    LodProvider lods; // the LODs that the frame was drawn with
    double pixels_per_point;
    uint8_t view_bit;  // STENCIL_VIEW to stay inside the view's shape, or 0
    const Slot *units; // the units to outline, with their parts; repeats are allowed
    size_t unit_count;
    const float *one_color; // if not NULL, RGB for every outline; it may exceed 1
    bool decodes_srgb;      // the ES target encodes sRGB, so colours must be decoded first
    bool shows_only_hidden; // rings show only where the unit is hidden, and there in full
} OutlineJob;

// Sets the uniforms that outline_color in entities.glsl needs.
static inline void outline_set_color_uniforms(const OutlineJob *job, const GpuContext *gpu) {
    uniform_int(gpu, "u_has_one_color", job->one_color != NULL);
    if (gl_is_es(&gpu->gl))
        uniform_int(gpu, "u_decodes_srgb", job->decodes_srgb);
    if (job->one_color)
        uniform_vec3(gpu, "u_outline_color", vec3_from(job->one_color));
    else
        uniform_rgb(gpu, "u_outline_color", job->settings.color);
}

static inline bool outline_is_ring(OutlineStyle style) {
    return style == OUTLINE_CRISP || style == OUTLINE_GLOW;
}

// Returns how many pixels a ring may extend from its silhouette. Each reach may need its own
// programs, so the result is rounded up in steps.
static inline int outline_reach(const OutlineSettings *settings, double pixels_per_point) {
    double width = settings->width * pixels_per_point;
    const double glow_sigmas = 3; // GLOW_SIGMAS in ring_column.frag
    const int steps_per_doubling = 4;
    double extent = settings->style == OUTLINE_GLOW ? glow_sigmas * width + 0.5 : width;
    int reach = (int)ceil(extent), step = 1;
    while (2 * steps_per_doubling * step < reach)
        step *= 2;
    return (reach + step - 1) / step * step;
}
