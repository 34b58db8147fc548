// --twice: notes the game's frame at every tick of one run, and holds a second run against that.
// A frame is kept as a hash of each tile of a grid, which is enough to say where two differ. A
// zeroed FrameTrace is empty, and records.
#pragma once

#include "core/base/array.h"
#include "core/base/error.h"
#include "preload/protocol.h"

enum { TRACE_GRID = 8 };

typedef struct {
    int width, height;
    uint32_t tiles[TRACE_GRID][TRACE_GRID];
} FrameHashes;

typedef struct {
    ARRAY(FrameHashes) ticks; // of the first run
    bool compares;            // the second run is under way
    size_t compared;
} FrameTrace;

// Records or compares the frame of the next tick. A difference fails with STATUS_FAILED.
bool frame_trace_add(FrameTrace *trace, const SharedFrame *frame, Error *error);
