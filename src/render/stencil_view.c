#include "render/stencil_view.h"

#include "core/gpu/pass.h"
#include "core/gpu/stencil_bits.h"
#include "level/stencil_colors.h"
#include "render/fill.h"

void stencil_open_view(Painter *painter, const Canvas *canvas, const Region *region,
                       Color background) {
    pass_clear_stencil(&painter->gl, STENCIL_ALL);
    if (!painter_use(painter, (ProgramKey){.source = &PROGRAM_FILL, .features = WITH_SHAPED}))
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
    if (!painter_use(painter, (ProgramKey){.source = &PROGRAM_FILL}))
        return;
    pass_apply(&painter->gl, &(PassState){.stencil = stencil_inside_view(view_bit)});
    painter_fill(painter, stencil_value_color(0));
    for (int bit = 0; bit < STENCIL_BITS; bit++) {
        uint8_t bits = (uint8_t)(view_bit | 1 << bit);
        StencilState has_bit = {.compare = COMPARE_EQUAL, .reference = bits, .read_mask = bits};
        pass_apply(&painter->gl, &(PassState){.stencil = has_bit, .blend = BLEND_ADD});
        painter_fill(painter, stencil_bit_color(bit));
    }
}
