// `outline.occluded`: faint silhouettes of the player's own unselected units, where something hides
// them. They are drawn after the scenery and before the army, so that no unit of the army shows
// through itself or a comrade. Only units that may be hidden are drawn twice. A zeroed
// OccludedUnits is ready.
#pragma once

#include "core/gpu/canvas.h"
#include "level/frame.h"
#include "render/scene_pass.h"

// The buckets of a scene pass's units, in drawing order. With no occluded units, all are in the
// first.
enum { BUCKET_SCENERY, BUCKET_OCCLUDED, BUCKET_IN_THE_OPEN, OCCLUSION_BUCKETS };

// What the scenery has in one cell of the screen.
typedef struct {
    float nearest_depth, highest_y;
} OccluderCell;

typedef struct {
    ARRAY(uint8_t) buckets; // by slot; set only for the gathered
    ARRAY(OccluderCell) cells;
    Rect covered; // around the units in BUCKET_OCCLUDED; empty if there are none
    Color color;
} OccludedUnits;

// Sorts the gathered units into buckets. Returns whether any may be hidden; false also if memory
// runs out.
bool occluded_units_find(OccludedUnits *occluded, const Frame *frame, const View *view,
                         const SlotList *gathered);
// Call this when the scenery and the hills have been drawn. It leaves the stencil buffer as it was.
void occluded_units_draw(const OccludedUnits *occluded, const ScenePass *pass, GpuContext *gpu,
                         const Scene *scene, const Canvas *canvas, uint8_t view_bit);
void occluded_units_free(OccludedUnits *occluded);
