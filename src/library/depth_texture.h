// Finds how finely a host's texture holds depth. Rings must allow for its rounding, or a unit's own
// surface would hide its ring.
#pragma once

#include "core/outline/outline_job.h"

// The texture has a depth format, or has depth in its red channel, and is bound to GL_TEXTURE_2D.
// On ES, `*probe` is a framebuffer that is made on first use for the caller to delete, and the read
// framebuffer's binding changes.
DepthPrecision depth_texture_precision(const Gl *gl, GLuint texture, GLuint *probe);
