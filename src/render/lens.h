// A view as the shaders take it, with its depth range fitted to what is in sight.
//
// Where something near and something very far show together, 24 bits of ordinary depth cannot
// separate surfaces at the far end, and the lens has the shaders write logarithmic depth instead.
#pragma once

#include "render/painter.h"
#include "scene/view.h"

typedef struct {
    View view;
    bool logarithmic;
    double near, far; // of logarithmic depth
} Lens;

// How far along a perspective view the things in it lie.
typedef struct {
    const View *view;
    double slant; // the least depth of a point in view at distance 1
    double nearest, farthest;
} DepthRange;

DepthRange depth_range_start(const View *view);
void depth_range_add(DepthRange *range, const Bounds *bounds);
Lens lens_fit(const View *view, const DepthRange *range);

// The point that the shaders measure from: the nearest to the view's eye that floats can name.
Vec3 lens_eye(const Lens *lens);
unsigned lens_features(const Lens *lens);
// What sprites need besides. It reads the viewport, which is set already.
void lens_set_sprite_uniforms(const Painter *painter, const Lens *lens);
void lens_set_uniforms(const Painter *painter, const Lens *lens, bool pushed_back);
