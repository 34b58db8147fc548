// Paints units' rings from the mask, with the results of ring_column.frag. The pixels where a
// unit's silhouette ends, and where it is the nearest, are its seeds. Each seed writes its cone
// into a buffer that keeps the nearest, and the pixels that were reached are then painted. So the
// cost follows the ring's area, and not the unit's. A zeroed RingPainter is ready.
#pragma once

#include "core/overlay/overlay_layer.h"
#include "core/overlay/ring_kernel.h"

typedef struct {
    uint16_t x, y;
} SmallPoint;

// Scratch memory.
typedef struct {
    // By pixel around a unit: the kernel's index for its nearest seed. All are 0 between units.
    ARRAY(uint32_t) nearest;
    ARRAY(SmallPoint) reached;
    // By pixel of the image, where colours differ: the same for the ring that has been painted
    // there.
    ARRAY(uint32_t) painted;
} RingPainter;

// Paints the layer's redrawn units that are not stamped into an image of the view. The kernel must
// fit the request. Returns false if memory runs out.
bool ring_painter_paint(RingPainter *painter, RingKernel *kernel, const OverlayLayer *layer,
                        const UnitMask *mask, Color *image);
void ring_painter_free(RingPainter *painter);
