#include "render/stencil_view.h"

#include "render/pass.h"
#include "render/stencil_bits.h"

// A value's colour is the sum of those of its bits, so eight passes paint all 256. No two sums are
// the same, and none is past 255.
static const Color ZERO_COLOR = {20, 22, 28, 255};
static const Color BIT_COLORS[STENCIL_BITS] = {{0, 72, 44, 0},  {66, 0, 72, 0}, {28, 22, 0, 0},
                                               {0, 12, 0, 0},   {0, 0, 20, 0},  {0, 0, 10, 0},
                                               {130, 96, 0, 0}, {10, 30, 74, 0}};

void stencil_open_view(Painter *painter, const Canvas *canvas, const Region *region,
                       Color background) {
    pass_clear_stencil(&painter->gl, STENCIL_ALL);
    if (!painter_use(painter, (ProgramKey){.name = PROGRAM_FILL, .features = WITH_SHAPED}))
        return;
    StencilOps set = {.passes = OP_REPLACE};
    pass_apply(&painter->gl, &(PassState){.writes_depth = true,
                                          .stencil = {.reference = STENCIL_VIEW,
                                                      .write_mask = STENCIL_VIEW,
                                                      .front = set,
                                                      .back = set}});
    RoundedBox box = region_box(region);
    Pixel center = rect_center(canvas_flip(canvas, region->rect));
    uniform_float2(painter, "u_center", center.x, center.y);
    uniform_float2(painter, "u_half_size", box.half_size.x, box.half_size.y);
    uniform_float2(painter, "u_hole_half_size", box.hole_half_size.x, box.hole_half_size.y);
    uniform_float(painter, "u_corner_radius", box.corner_radius);
    painter_fill(painter, background);
}

void stencil_paint_values(Painter *painter, uint8_t view_bit) {
    if (!painter_use(painter, (ProgramKey){.name = PROGRAM_FILL}))
        return;
    pass_apply(&painter->gl, &(PassState){.stencil = stencil_inside_view(view_bit)});
    painter_fill(painter, ZERO_COLOR);
    for (int bit = 0; bit < STENCIL_BITS; bit++) {
        uint8_t bits = (uint8_t)(view_bit | 1 << bit);
        StencilState has_bit = {.compare = COMPARE_EQUAL, .reference = bits, .read_mask = bits};
        pass_apply(&painter->gl, &(PassState){.stencil = has_bit, .blend = BLEND_ADD});
        painter_fill(painter, BIT_COLORS[bit]);
    }
}

Color stencil_value_color(uint8_t value) {
    Color color = ZERO_COLOR;
    for (int bit = 0; bit < STENCIL_BITS; bit++) {
        if (value >> bit & 1) {
            color.r += BIT_COLORS[bit].r;
            color.g += BIT_COLORS[bit].g;
            color.b += BIT_COLORS[bit].b;
        }
    }
    return color;
}
