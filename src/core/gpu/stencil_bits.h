// Which pass owns which bits of the stencil buffer. A pass writes only its own.
#pragma once

enum {
    // Inside the shape of the view being drawn. Set by stencil_open_view, for every view but a main
    // view that fills the frame; all of that view's later passes test it.
    STENCIL_VIEW = 0x80,
    // A selected entity's silhouette, hidden or not. Set by the mark pass of `classic` and `cad`.
    // Before that, the pass for occluded units borrows it, and clears it again.
    STENCIL_OUTLINE = 0x40,
    // How many shadow volumes hold the pixel, modulo 64. Counted by the volume pass.
    STENCIL_SHADOW = 0x3F,
    STENCIL_ALL = 0xFF,
    STENCIL_BITS = 8
};
