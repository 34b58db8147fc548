// Finds the entities that may hide a layer's units, and marks in the mask where they do. An overlay
// has no depth buffer of its host's, so it draws those entities itself, only where they matter. A
// zeroed Occluders is empty.
#pragma once

#include "core/overlay/mesh_raster.h"
#include "core/overlay/overlay_layer.h"

typedef struct {
    Slot slot;
    Mesh *mesh;
    Rect rect;
    ClosenessRange closeness;
    uint64_t signature;
    size_t overlap_area; // the sum of its overlaps with units
    Rect needed;         // around its overlaps with those that are redrawn
} Occluder;

typedef struct {
    uint32_t unit, occluder;
} Overlap;

// What the current search knows of a slot. A member counts only if its stamp is that search's.
typedef struct {
    uint32_t unit_stamp; // the slot is one of the layer's units
    uint32_t occluder_stamp, occluder;
} SlotNote;

typedef struct {
    ARRAY(Occluder) found;
    ARRAY(Overlap) overlaps;
    ARRAY(SlotNote) notes;
    uint32_t stamp;
} Occluders;

// The scratch memory for drawing entities.
typedef struct {
    MeshRaster meshes;
    DepthTile tile;
    RunList runs;
} Rasterizers;

// Both functions return false if memory runs out. The first adds each occluder to the signatures of
// the units that it may hide, sets their `may_be_hidden`, and clears the layer's `is_flat` if one
// is not flat.
bool occluders_find(Occluders *occluders, OverlayLayer *layer);
bool occluders_draw(Occluders *occluders, const OverlayLayer *layer, Rasterizers *rasterizers,
                    UnitMask *mask);
void occluders_free(Occluders *occluders);

// Draws an entity within a rectangle, into the rasterizers' tile. Returns false if memory runs out.
static inline bool rasterize_entity(Rasterizers *rasterizers, const OverlayLayer *layer, Slot slot,
                                    Mesh *mesh, Rect rect) {
    const Scene *scene = layer->request->picker->scene;
    Pose pose = scene->entities[slot].posed ? scene_pose_of(scene, slot) : (Pose){0};
    return depth_tile_start(&rasterizers->tile, rect) &&
           mesh_raster_draw(&rasterizers->meshes, &rasterizers->tile, &layer->map, mesh,
                            &scene->transforms[slot], pose.joints ? &pose : NULL);
}
