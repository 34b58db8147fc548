// The renderer draws one frame, view by view and pass by pass. It reads the scene and writes
// nothing back. Its OpenGL context must be current for every call.
#pragma once

#include "core/outline/outline.h"
#include "level/frame.h"
#include "render/lod_selector.h"
#include "render/occluded_units.h"
#include "render/overlay_pass.h"
#include "render/scene_pass.h"
#include "render/shadow.h"
#include "render/target.h"

typedef struct {
    GpuContext gpu;
    Target target;
    ScenePass scene_passes[VIEW_COUNT];
    Outliner outliners[VIEW_COUNT];
    OccludedUnits occluded;
    LodSelector lod_selector;
    Terrain terrain;
    Shadows shadows;
    OverlayPass overlay_pass;
    ARRAY(uint64_t) highlight_bits; // a bit for each slot; all zero between frames
    unsigned outline_draws;         // the outlines' draw calls in the last frame
} Renderer;

// Returns false unless a suitable OpenGL context is current; see gpu_init.
bool renderer_init(Renderer *renderer, GLADloadfunc load, Error *error);
void renderer_free(Renderer *renderer);
// Drops all that is cached about the scene. Call it before drawing a different scene.
void renderer_forget_scene(Renderer *renderer);
// Draws a frame into the target. The window must not be minimised. Returns false if memory runs out
// or OpenGL reports any error, and the target may then hold only part of a frame.
bool renderer_draw(Renderer *renderer, const Frame *frame, Error *error);
