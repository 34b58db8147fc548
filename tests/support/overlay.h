// A host that shows an overlay: it keeps a texture, and copies only what has changed into it.
#pragma once

#include "core/base/color.h"
#include "host.h"

typedef struct {
    PicketOverlay *overlay;
    Color texture[2 * HOST_WIDTH * 2 * HOST_HEIGHT];
    int width, height;
    size_t copied; // pixels, at the last end
} Shown;

void shown_begin(Shown *shown, int width, int height);
// Ends the image and updates the texture, which must then be the same as the image.
void shown_end(Shown *shown);
// One whole image of the usual size.
void shown_draw(Shown *shown, const PicketOutlineOptions *options, const PicketOutlinePass *pass);

static inline Color shown_at(const Shown *shown, int x, int y) {
    return shown->texture[y * shown->width + x];
}
