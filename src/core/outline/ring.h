// The `crisp` and `glow` outlines: rings of exact width, found in screen space with a separable
// Euclidean distance transform.
//
// The outlined entities are drawn into a mask of ids and depths. The pixels where a silhouette ends
// become seeds; a pass along rows and one along columns then give every pixel its exact distance to
// the nearest seed of another unit. Each pass covers only the tiles near those entities.
// ring_begin.c prepares a frame, and ring_passes.c draws it. A "frame" here is one use of the
// buffers. A zeroed Rings is ready.
#pragma once

#include "core/gpu/entity_pass.h"
#include "core/outline/ring_plan.h"
#include "core/outline/ring_specks.h"
#include "core/outline/tiles.h"
#include "core/silhouette/outline_layers.h"

typedef enum { TILES_INNER, TILES_OUTER, TILE_SETS } TileSet;
// The lists in the tiles' vertex buffer. The first two also hold the last frame's tiles, to wipe
// them.
typedef enum { DRAW_INNER, DRAW_OUTER, DRAW_FRESH_OUTER, TILE_DRAWS } TileDraw;

typedef struct {
    RingPlan plan;
    RingBuffers buffers;
    RingSpecks specks;
    Tiles tiles[TILE_SETS]; // inner: under the entities; outer: within a ring's reach of them
    GLuint tile_array, tile_buffer;
    size_t tile_starts[TILE_DRAWS + 1]; // where each list begins in that buffer
    bool colors_differ;                 // the units' own outline colours are not all the same
    bool is_beyond_near;                // the near plane cuts none of the entities
    bool is_flat;                       // see Ranks
    bool touching;                      // some units are within a ring's reach of another
    // The last frame wrote the seed buffer; if not, stale seeds may lie anywhere.
    bool had_seeds;
    // Whether this frame, and the last, found which tiles hold seeds. That pays only if some entity
    // is large enough for its interior to be worth skipping.
    bool has_extents, had_extents;
    bool has_new_reach; // so the last frame's extents do not say which tiles it wrote
} Rings;

// Prepares the buffers and tiles for one layer, in the plan's current window. rings_finish must
// follow, unless a failure has been recorded in `gpu`.
void rings_begin(Rings *rings, GpuContext *gpu, const OutlineJob *job, const RingPlan *plan,
                 const OutlineLayers *layers, int layer);
// Runs the passes for the entities in `selected`, and paints their rings on the job's canvas. The
// scene's depth must be bound to UNIT_SCENE_DEPTH.
void rings_finish(Rings *rings, GpuContext *gpu, const OutlineJob *job, const DrawList *selected);
void rings_free(Rings *rings, const Gl *gl);
