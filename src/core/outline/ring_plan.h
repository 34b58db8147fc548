// A ring plan gives the size of the rings' buffers and where they lie on the canvas. Its rectangles
// count rows from the bottom, as OpenGL does.
//
// The mask has a guard band on every side of the view, so that the ring of an entity just out of
// sight still shows. A guest's buffers hold only about half of that, to save memory, and are moved
// over it in overlapping windows; most selections fit in one.
//
// Some drivers store a canvas upside down, with the samples of each pixel too; the buffers are then
// upside down as well, so that they match it sample for sample.
#pragma once

#include "core/outline/outline_job.h"
#include "core/outline/ring_buffers.h"

enum { SMALL_TILE = 8 }; // pixels; a guest's tiles are always this

typedef struct {
    RingSizes sizes;
    int reach;         // of a ring from its silhouette, in pixels
    int guard;         // the guard band's width, in pixels
    Rect view;         // on the canvas
    bool upside_down;  // the buffers are flipped relative to the canvas
    bool tests_hidden; // the mask is compared with the scene's depth
    // The current window; see ring_plan_place_window.
    Rect painted;             // on the canvas: the part of the view that it paints
    int skipped_x, skipped_y; // the mask's columns and rows that lie before the buffers
} RingPlan;

// Plans the buffers for a job. A guest keeps those that it has, of sizes `held`, if they will do.
// The guard band shrinks if the mask would be too large for the driver, and the mask is not
// multisampled if the driver's textures cannot have as many samples as the canvas.
RingPlan ring_plan_make(const OutlineJob *job, const GpuContext *gpu, RingSizes held);
// Places the buffers so that they paint as much of the view as they can from a pixel of the canvas
// on, rightwards and upwards.
void ring_plan_place_window(RingPlan *plan, int x, int y);
// Returns whether an entity in that rectangle of the canvas can affect what the window paints.
bool ring_plan_window_needs(const RingPlan *plan, Rect on_canvas);

// Returns whether tiles are drawn as quads, because the driver's points are too small for them.
static inline bool ring_plan_uses_quads(const RingPlan *plan, const GpuContext *gpu) {
    return plan->sizes.tile > gpu->limits.point_side;
}

// These two are in the buffers' coordinates. The mask may overhang the buffers.
Rect ring_plan_whole(const RingPlan *plan);
Rect ring_plan_mask(const RingPlan *plan);

Rect ring_plan_to_canvas(const RingPlan *plan, Rect in_buffers);
Rect ring_plan_from_canvas(const RingPlan *plan, Rect on_canvas);
// Sets the uniform for to_canvas and from_canvas in shaders/core/outline/ring.glsl.
void ring_plan_set_uniforms(const RingPlan *plan, const GpuContext *gpu);
