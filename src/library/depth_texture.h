// Finds the precision of a host's depth texture. Outline rings must allow for its rounding, or a
// unit's own surface would hide its ring.
#pragma once

#include "core/outline/outline_job.h"

// Returns the precision of a texture that has a depth format, or depth in its red channel. It must
// be bound to GL_TEXTURE_2D. On ES this changes the read framebuffer's binding, and makes a
// framebuffer in *probe on first use, which the caller must delete.
DepthPrecision depth_texture_precision(const Gl *gl, GLuint texture, GLuint *probe);
