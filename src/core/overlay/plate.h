// A plate is the image of one layer of one draw, kept from frame to frame. Each of its tiles has
// the sum of the signatures of the units near it, so only the units at tiles that differ are drawn
// again.
#pragma once

#include "core/overlay/damage.h"
#include "core/overlay/overlay_layer.h"
#include "core/overlay/ring_kernel.h"

typedef struct {
    Color *pixels;
    uint64_t *signatures; // by tile; 0 if it is clear
    RingKernel kernel;
    // In a draw's first plate: the signature of the draw and the world, and how many plates it
    // took.
    uint64_t draw_signature;
    size_t draw_plates;
} Plate;

// Makes a clear plate. Returns false if memory runs out.
bool plate_create(Plate *plate, const Damage *grid);
void plate_free(Plate *plate);
// Returns the tiles in which a unit can make a difference.
Rect plate_tiles_near(const Damage *grid, const OverlayLayer *layer, const OverlayUnit *unit);
// Sets each unit's `is_redrawn`, and `damage` to the tiles that they will paint or that have been
// left, which it clears. `style` is the signature of all else that the picture depends on.
// `scratch` has a number for each tile. A NULL layer has no units.
void plate_prepare(Plate *plate, OverlayLayer *layer, uint64_t style, uint64_t *scratch,
                   Damage *damage);
// Clears the damaged tiles, and forgets what they held.
void plate_wipe(Plate *plate, const Damage *damage);
// Blends a run of tiles of the plate over an image of its size.
void plate_blend_over(const Plate *plate, Color *image, int width, Rect rect);
