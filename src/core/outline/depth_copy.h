// A copy of a canvas's depth in a texture, at the canvas's own coordinates, from which the rings'
// mask tells what is hidden. A zeroed DepthCopy has none.
#pragma once

#include "core/outline/outline_job.h"
#include "core/silhouette/outline_layers.h"

typedef struct {
    GLuint texture, framebuffer;
    int width, height;
    GLenum format;
} DepthCopy;

// Copies the job's depth, at least within `margin` pixels of the layers' units. The texture is made
// again only if it is too small or of another format. A failure is recorded in `gpu`.
void depth_copy_take(DepthCopy *copy, GpuContext *gpu, const OutlineJob *job,
                     const OutlineLayers *layers, int margin);
void depth_copy_free(DepthCopy *copy, const Gl *gl);
