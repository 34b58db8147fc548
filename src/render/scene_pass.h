// Draws the scene's colour and depth in one view. Entities are frustum-culled with the BVH and
// drawn roughly front to back, and the floor last, to limit overdraw. See-through parts come
// afterwards, back to front. A zeroed ScenePass is ready.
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

// Gathers the entities that may come within `margin` pixels of the view, and fits the depth range
// of `gpu_view` to them. If memory runs out, the failure is recorded in `gpu`.
void scene_pass_gather(ScenePass *pass, GpuContext *gpu, const Picker *picker, const View *view,
                       int margin, Slot floor);
// Sorts the gathered entities into batches. `floor`, unless it is NULL, is drawn in place of the
// floor's own mesh.
void scene_pass_batch(ScenePass *pass, GpuContext *gpu, const Scene *scene, BatchOptions options,
                      Mesh *floor);
// `buckets` has a bit for each bucket to draw.
void scene_pass_draw_units(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit, uint32_t buckets);
void scene_pass_draw_floor(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit);
// Call this after shadows_draw, since blending overwrites the alpha that shadows use.
void scene_pass_draw_see_through(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                                 const Settings *settings, uint8_t view_bit);
void scene_pass_free(ScenePass *pass, const Gl *gl);
