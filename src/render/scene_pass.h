// The scene's own colour and depth in one view: culled by the entity tree, nearest first, and the
// floor last, so that little is shaded twice. What is see-through comes after, furthest first. A
// zeroed ScenePass is ready.
#pragma once

#include "core/base/sort.h"
#include "core/gpu/entity_pass.h"
#include "core/pick/picker.h"
#include "level/sun.h"

typedef struct {
    DrawList units, floor, see_through;
    ARRAY(SortPair) by_depth; // scratch
    GpuView gpu_view;
} ScenePass;

// Gathers what comes within `margin` pixels of the view, and fits the lens to it.
void scene_pass_gather(ScenePass *pass, GpuContext *gpu, const Picker *picker, const View *view,
                       int margin, Slot floor);
// `floor`, unless it is NULL, is drawn in place of the floor's own mesh.
void scene_pass_batch(ScenePass *pass, GpuContext *gpu, const Scene *scene, BatchOptions options,
                      Mesh *floor);
void scene_pass_draw_units(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit);
void scene_pass_draw_floor(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit);
// After the shadows, which use the alpha that this spoils.
void scene_pass_draw_see_through(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                                 const Settings *settings, uint8_t view_bit);
void scene_pass_free(ScenePass *pass, const Gl *gl);
