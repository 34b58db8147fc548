#include "render/stencil_view.h"

#include "core/gpu/pass.h"
#include "core/gpu/stencil_bits.h"
#include "level/stencil_colors.h"

extern const ShaderFile SHADER_FILL_FRAG;
const ProgramSource PROGRAM_FILL = {{&SHADER_FILL_VERT}, {&SHADER_FILL_FRAG}};

void stencil_open_view(GpuContext *gpu, const Canvas *canvas, const Region *region,
                       Color background) {
    pass_clear_stencil(&gpu->cache, STENCIL_ALL);
    if (!gpu_use(gpu, (ProgramKey){.source = &PROGRAM_FILL, .features = WITH_SHAPED}))
        return;
    StencilOps set = {.passes = OP_REPLACE};
    pass_apply(&gpu->cache, &(PassState){.writes_depth = true,
                                         .stencil = {.reference = STENCIL_VIEW,
                                                     .write_mask = STENCIL_VIEW,
                                                     .front = set,
                                                     .back = set}});
    RoundedBox box = region_box(region);
    Pixel center = rect_center(canvas_flip(canvas, region->rect));
    uniform_float2(gpu, "u_center", center.x, center.y);
    uniform_float2(gpu, "u_half_size", box.half_size.x, box.half_size.y);
    uniform_float2(gpu, "u_hole_half_size", box.hole_half_size.x, box.hole_half_size.y);
    uniform_float(gpu, "u_corner_radius", box.corner_radius);
    gpu_fill(gpu, background);
}

void stencil_paint_values(GpuContext *gpu, uint8_t view_bit) {
    if (!gpu_use(gpu, (ProgramKey){.source = &PROGRAM_FILL}))
        return;
    pass_apply(&gpu->cache, &(PassState){.stencil = stencil_inside_view(view_bit)});
    gpu_fill(gpu, stencil_value_color(0));
    for (int bit = 0; bit < STENCIL_BITS; bit++) {
        uint8_t bits = (uint8_t)(view_bit | 1 << bit);
        StencilState has_bit = {.compare = COMPARE_EQUAL, .reference = bits, .read_mask = bits};
        pass_apply(&gpu->cache, &(PassState){.stencil = has_bit, .blend = BLEND_ADD});
        gpu_fill(gpu, stencil_bit_color(bit));
    }
}
