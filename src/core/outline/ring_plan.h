// A ring plan gives the size of the rings' buffers and where they lie on the canvas. Its rectangles
// count rows from the bottom, as OpenGL does.
//
// The buffers have a guard band on every side of the view, so that the ring of an entity just out
// of sight still shows. Some drivers store a window upside down, with the samples of each pixel
// too; the buffers are then upside down as well, so that they match it sample for sample.
#pragma once

#include "core/outline/outline_job.h"
#include "core/outline/ring_buffers.h"

enum { SMALL_TILE = 8 }; // pixels; a guest's tiles are always this

typedef struct {
    RingSizes sizes;
    int reach;         // of a ring from its silhouette, in pixels
    int guard;         // the guard band's width, in pixels
    Rect view;         // on the canvas
    Rect mask;         // in the buffers: the view and the guard around it
    Rect whole;        // in the buffers: all of them, which is `mask` rounded up to whole tiles
    bool upside_down;  // the buffers are flipped relative to the canvas
    bool tests_hidden; // the mask is compared with the scene's depth
    bool uses_quads;   // the driver's points are too small for the tiles
} RingPlan;

// Plans the buffers for a job. The guard band shrinks if they would be too large for the driver,
// and the mask is not multisampled if the driver's textures cannot have as many samples as the
// canvas.
RingPlan ring_plan_make(const OutlineJob *job, const GpuContext *gpu);
Rect ring_plan_to_canvas(const RingPlan *plan, Rect in_buffers);
Rect ring_plan_from_canvas(const RingPlan *plan, Rect on_canvas);
// Sets the uniform for to_canvas and from_canvas in shaders/core/outline/ring.glsl.
void ring_plan_set_uniforms(const RingPlan *plan, const GpuContext *gpu);
