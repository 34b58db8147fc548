// Where the rings' buffers lie on the canvas. Rectangles here count rows from the bottom, as OpenGL
// does.
//
// The buffers reach past the view on every side, so that an entity just out of sight still sends
// its ring in. Some drivers keep a window upside down, with the samples of each pixel too; the
// buffers then lie upside down as well, so that sample for sample they match it.
#pragma once

#include "core/outline/outline_job.h"
#include "core/outline/ring_buffers.h"

typedef struct {
    RingSizes sizes;
    int guard;  // pixels past the view
    Rect view;  // on the canvas
    Rect mask;  // in the buffers: the view and the guard around it
    Rect whole; // the buffers, which are whole tiles
    bool upside_down, tests_hidden;
    bool uses_quads; // the driver's points are too small for the tiles
} RingPlan;

// The guard gives way where the buffers would be larger than the driver allows, and the mask
// has one sample where the driver's textures cannot have the canvas's.
RingPlan ring_plan_make(const OutlineJob *job, Limits limits);
Rect ring_plan_to_canvas(const RingPlan *plan, Rect in_buffers);
Rect ring_plan_from_canvas(const RingPlan *plan, Rect on_canvas);
// For to_canvas and from_canvas in shaders/core/outline/ring.glsl.
void ring_plan_set_uniforms(const RingPlan *plan, const GpuContext *gpu);
