// Draws outlines around some units, usually the selected, over a frame that has been drawn already.
// Outlines need only that frame's camera and depth. With no such unit in view, no pass runs.
//
// `classic` and `cad` are stencil outlines: the silhouette is marked in the stencil buffer, and an
// enlarged copy, the hull, is drawn around it. `crisp` and `glow` are rings; see ring.h.
#pragma once

#include "core/outline/depth_copy.h"
#include "core/outline/ring.h"
#include "core/silhouette/ranks.h"

// The memory and GPU buffers for one view, kept between frames. A zeroed Outliner is ready.
typedef struct {
    OutlinedEntities outlined;
    DrawList layers[OUTLINE_LAYERS]; // `classic` and `cad` use only the first
    OutlineLayers outline_layers;
    DepthCopy depth_copy;
    Ranks ranks; // only a guest's entities can be sprites or have an order
    ARRAY(uint32_t) rank_by_index;
    // For layer 0; and for later layers, so that they need not wipe each other's tiles. A guest
    // saves the memory, and uses the first for all.
    Rings rings, rings_behind;
} Outliner;

// Gathers the units and reads the canvas's depth. Whatever is drawn between this call and
// outline_finish never counts as hiding a unit, which suits the ground. Both calls leave the GL
// bindings and pass state changed, and record any failure in `gpu`.
void outline_begin(Outliner *outliner, GpuContext *gpu, const OutlineJob *job);
// Draws the outlines. `classic` and `cad` need STENCIL_OUTLINE to be clear, and leave it set in the
// silhouettes.
void outline_finish(Outliner *outliner, GpuContext *gpu, const OutlineJob *job);
// Sets STENCIL_OUTLINE in the silhouettes, and draws no colour. Call it after outline_finish.
void outline_mark(const Outliner *outliner, GpuContext *gpu, const OutlineJob *job);

// Compiles every program that a guest's outlines can use, changing no GL state. A failure is
// recorded in `gpu`.
void outline_prepare(GpuContext *gpu);

void outliner_free(Outliner *outliner, const Gl *gl);
