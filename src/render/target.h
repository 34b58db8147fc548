// The render target: the framebuffer that the program draws a frame into, in a window and off
// screen alike. Sizes are in pixels. A zeroed Target has no framebuffer.
#pragma once

#include "core/base/error.h"
#include "core/base/image.h"
#include "core/gpu/canvas.h"

enum { TARGET_COLOR, TARGET_DEPTH_STENCIL, TARGET_RESOLVED_COLOR, TARGET_RENDERBUFFERS };

typedef struct {
    int width, height, wanted_samples;
    Canvas canvas;
    GLuint resolved; // the framebuffer to read from; the canvas itself without multisampling
    GLuint renderbuffers[TARGET_RENDERBUFFERS];
} Target;

// Recreates the framebuffer if the size or samples have changed. The driver may give a different
// number of samples. Returns false if OpenGL cannot make it, and the target then has none.
bool target_fit(Target *target, const Gl *gl, int width, int height, int samples, Error *error);
// Ends a frame by resolving the samples, if there are several, into `resolved`.
void target_resolve(const Target *target, const Gl *gl);
// Returns an opaque copy of a rectangle of the last frame, for the caller to release. Returns NULL
// if memory runs out.
Image *target_read(const Target *target, const Gl *gl, Rect rect);
// Copies the last frame to a window of this many pixels: scaled to fit, or one for one from the top
// left.
void target_present(const Target *target, const Gl *gl, int width, int height, bool scales);
void target_free(Target *target, const Gl *gl);
