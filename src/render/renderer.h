// One frame, pass by pass. It reads the scene and writes nothing back.
#pragma once

#include "core/outline/outline.h"
#include "level/frame.h"
#include "render/lod_selector.h"
#include "render/overlay_pass.h"
#include "render/scene_pass.h"
#include "render/shadow.h"
#include "render/target.h"

typedef struct {
    GpuContext gpu;
    Target target;
    ScenePass scene_passes[VIEW_COUNT];
    Outliner outliners[VIEW_COUNT];
    LodSelector lod_selector;
    Terrain terrain;
    Shadows shadows;
    OverlayPass overlay_pass;
    ARRAY(uint64_t) highlight_bits; // all zero between frames
    unsigned outline_draws;         // in the last frame
} Renderer;

bool renderer_init(Renderer *renderer, GLADloadfunc load, Error *error);
void renderer_free(Renderer *renderer);
// Call it before a frame of another scene than the last.
void renderer_forget_scene(Renderer *renderer);
// Draws into the target. The window must not be minimised. Any OpenGL error is a failure.
bool renderer_draw(Renderer *renderer, const Frame *frame, Error *error);
