// Stamps: whole rings of flat sprites, kept by their shape, since an army shows the same few frames
// again and again. A zeroed RingStamps is empty.
//
// Sprites are stamped from back to front. Each erases the rings under its silhouette, and then adds
// its own. In one colour that gives the pixels of ring_painter.h, because a ring that grows from a
// covered edge lies within the ring of the sprite that covers it.
#pragma once

#include "core/overlay/overlay_layer.h"
#include "core/overlay/ring_kernel.h"

enum { STAMP_SLOTS = 1024, MAX_STAMP_PIXELS = 256 * 256 };

typedef struct {
    uint64_t key;
    size_t first; // of its pixels
    int width;    // a multiple of LANES
} Stamp;

typedef struct {
    Stamp slots[STAMP_SLOTS]; // by key; a new stamp replaces the one in its slot
    ARRAY(Color) pixels;      // of all the stamps, row by row
} RingStamps;

// Sets the layer's `has_stamps` and each unit's `is_stamped`. A unit that
// something may hide is not stamped, nor is a large one.
void ring_stamps_choose(OverlayLayer *layer);
// Stamps a sprite that has those runs. Returns false if memory runs out.
bool ring_stamps_paint(RingStamps *stamps, RingKernel *kernel, const OverlayLayer *layer,
                       const RunList *runs, Color *image);
// Only erases, for a sprite whose ring is painted later.
void ring_stamps_erase(const OverlayLayer *layer, const RunList *runs, Color *image);
