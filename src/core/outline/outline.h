// Outlines around some units, as a rule the selected, over a frame that somebody else has drawn.
// They need only that frame's camera and depth. With nothing selected in view, no pass runs.
#pragma once

#include "core/outline/outline_job.h"
#include "core/outline/ring.h"

// The memory and buffers for one view. A zeroed Outliner is ready.
typedef struct {
    DrawList layers[OUTLINE_LAYERS]; // `classic` and `cad` use only the first
    ARRAY(uint64_t) listed;          // a bit for each of the job's units; all clear between calls
    OutlineLayers outline_layers;
    Rings rings, rings_behind; // the second has no buffers until a unit is buried
} Outliner;

// Reads the canvas's depth. What is drawn between the two calls never counts as hiding a unit,
// which suits the ground. Both leave the bindings and pass state changed.
void outline_begin(Outliner *outliner, GpuContext *gpu, const OutlineJob *job);
// `classic` and `cad` need STENCIL_OUTLINE to be clear, and leave it set in the silhouettes.
void outline_finish(Outliner *outliner, GpuContext *gpu, const OutlineJob *job);
// Only sets STENCIL_OUTLINE, between or after those two.
void outline_mark(const Outliner *outliner, GpuContext *gpu, const OutlineJob *job);

void outliner_free(Outliner *outliner, const Gl *gl);
