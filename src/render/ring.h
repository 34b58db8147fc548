// The `crisp` and `glow` outlines: rings of exact width, found in screen space.
//
// The selected entities are drawn into a mask. The pixels where a silhouette ends become seeds; a
// pass along rows and one along columns then give every pixel its exact distance to the nearest
// seed of another entity. Each pass covers only the tiles near the selected. The buffers reach past
// the view on every side, so that an entity just out of sight still sends its ring in.
#pragma once

#include "render/draw_list.h"
#include "render/outline_job.h"
#include "render/ring_buffers.h"
#include "render/tiles.h"

typedef enum { TILES_INNER, TILES_OUTER, TILE_SETS } TileSet;

typedef struct {
    RingBuffers buffers;
    Tiles tiles[TILE_SETS]; // under the entities; and within reach of them
    GLuint tile_array, tile_buffer;
    int sent[TILE_SETS]; // tiles in the buffer, which are those that the last frame drew on
    bool cover_is_used;
} Rings;

// Plans the tiles, copies the canvas's depth under them, and adds the selected entities that come
// within reach of the view to `gathered`, which has room for all.
void rings_begin(Rings *rings, Painter *painter, const OutlineJob *job, SlotList *gathered);
void rings_finish(Rings *rings, Painter *painter, const OutlineJob *job, const DrawList *selected);
void rings_free(Rings *rings, const Gl *gl);
