// Draws `crisp` and `glow` into an image on the CPU, for a host on any renderer. The image has the
// same bytes on every platform.
//
// Each layer of each draw goes through these steps:
//     overlay_layer  takes its units, and sorts their entities
//     occluders      finds what may hide them
//     plate          finds which units have changed since the last frame, and clears their tiles
//     unit_mask      gets their entities, from mesh_raster or sprite_runs, and their occluders
//     ring_painter   grows their rings from the mask
// Most flat sprites skip the last two, for ring_stamps.
// The image is the only plate, or all of them blended. A zeroed RingOverlay is ready.
#pragma once

#include "core/overlay/occluders.h"
#include "core/overlay/plate.h"
#include "core/overlay/ring_painter.h"
#include "core/overlay/ring_stamps.h"

typedef struct {
    ARRAY(Plate) plates;
    size_t used_plates; // in this frame
    Color *blended;     // the image when there are several plates; NULL until then
    bool is_blended;    // that was the last frame's image
    Damage damage;      // of the image, since the last frame ended
    RectList changed;   // set by ring_overlay_end
    RingStamps stamps;
    // Scratch.
    Damage plate_damage, unstamped; // the second has the tiles near units that are not stamped
    uint64_t *signatures;
    OutlinedEntities outlined;
    OutlineLayers layers;
    OverlayLayer layer;
    Occluders occluders;
    Rasterizers rasterizers;
    UnitMask mask;
    RingPainter painter;
} RingOverlay;

// The first two return false if memory runs out. After a failed begin, the overlay may only begin
// again or be freed. After a failed draw, some of its outlines may be missing.
bool ring_overlay_begin(RingOverlay *overlay, int width, int height);
// The request's view must have the image's rectangle.
bool ring_overlay_draw(RingOverlay *overlay, const OutlineRequest *request);
// Returns the image, which is valid until the next begin.
const Color *ring_overlay_end(RingOverlay *overlay);
void ring_overlay_free(RingOverlay *overlay);
