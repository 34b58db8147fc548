// The `crisp` and `glow` outlines: rings of exact width, found in screen space.
//
// The selected entities are drawn into a mask. The pixels where a silhouette ends become seeds; a
// pass along rows and one along columns then give every pixel its exact distance to the nearest
// seed of another entity. Each pass covers only the tiles near the selected.
#pragma once

#include "core/gpu/entity_pass.h"
#include "core/outline/outline_layers.h"
#include "core/outline/ring_plan.h"
#include "core/outline/ring_specks.h"
#include "core/outline/tiles.h"

typedef enum { TILES_INNER, TILES_OUTER, TILE_SETS } TileSet;

typedef struct {
    RingPlan plan;
    RingBuffers buffers;
    RingSpecks specks;
    Tiles tiles[TILE_SETS]; // under the entities; and within reach of them
    GLuint tile_array, tile_buffer;
    GLuint scene_depth; // the texture to read, which may be the job's or the front layer's
    bool colors_differ, is_beyond_near;
    bool touching;  // some of the selected come within a ring's reach of each other
    bool had_seeds; // in the last frame; if not, older ones may lie anywhere
    // Finding the tiles that hold seeds pays only where an entity has an inside worth skipping.
    bool has_extents, had_extents;
} Rings;

// These plan the tiles, and rings_finish must follow. The first is for layer 0, and copies the
// canvas's depth under all layers.
void rings_begin(Rings *rings, GpuContext *gpu, const OutlineJob *job, const OutlineLayers *layers);
void rings_begin_behind(Rings *rings, const Rings *front, GpuContext *gpu, const OutlineJob *job,
                        const OutlineLayers *layers, int layer);
void rings_finish(Rings *rings, GpuContext *gpu, const OutlineJob *job, const DrawList *selected);
void rings_free(Rings *rings, const Gl *gl);
