// Pass state against the OpenGL specification's tables, on a real context.
#include "../support/support.h"

#include "core/gpu/stencil_bits.h"
#include "level/stencil_colors.h"
#include "render/stencil_view.h"

static const uint8_t VALUES[] = {0, 1, 0x0F, 0x5A, 0x80, 0xFE, 0xFF};

// With one pixel bound.
static GpuContext *open_gpu(void) {
    write_json("scene.json", "{'floor': null, 'settings': {'msaa': 0}}");
    Stage *stage = stage_with("scene.json", 1, 1);
    image_release(frame_of(stage));
    Renderer *renderer = &stage->display.renderer;
    canvas_bind(&renderer->target.canvas, &renderer->gpu.cache, (Rect){0, 0, 1, 1});
    REQUIRE(gpu_use(&renderer->gpu, (ProgramKey){.source = &PROGRAM_FILL}));
    return &renderer->gpu;
}

typedef struct {
    uint8_t stencil;
    bool drawn;
} Outcome;

static Outcome read_pixel(const Gl *gl) {
    uint8_t stencil = 0, color[4] = {0};
    gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    gl->ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color);
    assert_int_equal(gl->GetError(), GL_NO_ERROR);
    return (Outcome){stencil, color[0] != 0};
}

static Outcome draw_over(GpuContext *gpu, uint8_t stored, const PassState *state, GLenum front) {
    const Gl *gl = &gpu->gl;
    pass_clear_all(&gpu->cache, (const float[4]){0});
    gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){stored});
    pass_apply(&gpu->cache, state);
    gl_cache_front_face(&gpu->cache, front == GL_CW);
    gpu_fill(gpu, COLOR_WHITE);
    return read_pixel(gl);
}

TEST(each_comparison_passes_as_specified) {
    GpuContext *gpu = open_gpu();
    for (Compare compare = COMPARE_ALWAYS; compare <= COMPARE_NOT_EQUAL; compare++) {
        for (size_t i = 0; i < 2 * COUNT_OF(VALUES) * COUNT_OF(VALUES); i++) {
            uint8_t mask = i % 2 ? 0xFF : 0x0F, reference = VALUES[i / 2 % COUNT_OF(VALUES)],
                    stored = VALUES[i / 2 / COUNT_OF(VALUES)];
            int a = reference & mask, b = stored & mask;
            const bool table[] = {
                [COMPARE_ALWAYS] = true,     [COMPARE_NEVER] = false,
                [COMPARE_LESS] = (a < b),    [COMPARE_LESS_OR_EQUAL] = (a <= b),
                [COMPARE_GREATER] = (a > b), [COMPARE_GREATER_OR_EQUAL] = (a >= b),
                [COMPARE_EQUAL] = (a == b),  [COMPARE_NOT_EQUAL] = (a != b)};
            PassState pass = {
                .stencil = {.compare = compare, .reference = reference, .read_mask = mask}};
            assert_int_equal(draw_over(gpu, stored, &pass, GL_CCW).drawn, table[compare]);
        }
    }
}

// In the place for a failed stencil test, a failed depth test or a pass, on the front or the back.
static void check_operation(GpuContext *gpu, StencilOp op, int place, uint8_t stored,
                            uint8_t write_mask) {
    const int reference = 0xA7;
    const int table[] = {[OP_KEEP] = stored,
                         [OP_ZERO] = 0,
                         [OP_REPLACE] = reference,
                         [OP_INCREMENT] = MIN(stored + 1, 255),
                         [OP_INCREMENT_WRAP] = (stored + 1) % 256,
                         [OP_DECREMENT] = MAX(stored - 1, 0),
                         [OP_DECREMENT_WRAP] = (stored + 255) % 256,
                         [OP_INVERT] = 255 - stored};
    PassState pass = {.depth_compare = place % 3 == 1 ? COMPARE_NEVER : COMPARE_ALWAYS,
                      .stencil = {.compare = place % 3 == 0 ? COMPARE_NEVER : COMPARE_ALWAYS,
                                  .reference = reference,
                                  .write_mask = write_mask}};
    StencilOps *ops = place < 3 ? &pass.stencil.front : &pass.stencil.back;
    *(place % 3 == 0   ? &ops->stencil_fails
      : place % 3 == 1 ? &ops->depth_fails
                       : &ops->passes) = op;
    assert_int_equal(draw_over(gpu, stored, &pass, place < 3 ? GL_CCW : GL_CW).stencil,
                     (table[op] & write_mask) | (stored & ~write_mask));
    assert_int_equal(draw_over(gpu, stored, &pass, place < 3 ? GL_CW : GL_CCW).stencil, stored);
}

TEST(each_operation_writes_as_specified_and_a_mask_of_zero_keeps) {
    const uint8_t masks[] = {STENCIL_ALL, STENCIL_SHADOW, 0};
    GpuContext *gpu = open_gpu();
    for (StencilOp op = OP_KEEP; op <= OP_INVERT; op++)
        for (int place = 0; place < 6; place++)
            for (size_t i = 0; i < COUNT_OF(VALUES) * COUNT_OF(masks); i++)
                check_operation(gpu, op, place, VALUES[i / COUNT_OF(masks)],
                                masks[i % COUNT_OF(masks)]);
}

TEST(a_clear_does_not_obey_the_last_write_mask) {
    GpuContext *gpu = open_gpu();
    assert_int_equal(draw_over(gpu, 0xFF, &(PassState){0}, GL_CCW).stencil, 0xFF);
    pass_clear_stencil(&gpu->cache, STENCIL_OUTLINE);
    assert_int_equal(read_pixel(&gpu->gl).stencil, 0xFF & ~STENCIL_OUTLINE);
    pass_clear_all(&gpu->cache, (const float[4]){0});
    assert_int_equal(read_pixel(&gpu->gl).stencil, 0);
}

TEST(the_stencil_view_paints_each_value_its_own_colour) {
    GpuContext *gpu = open_gpu();
    Color seen[256];
    for (int value = 0; value < 256; value++) {
        draw_over(gpu, (uint8_t)value, &(PassState){0}, GL_CCW);
        stencil_paint_values(gpu, 0);
        gpu->gl.ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &seen[value]);
        assert_true(colors_near(seen[value], stencil_value_color((uint8_t)value), 0));
        for (int other = 0; other < value; other++)
            assert_false(colors_near(seen[value], seen[other], 0));
    }
}

RUN_TESTS(T(each_comparison_passes_as_specified),
          T(each_operation_writes_as_specified_and_a_mask_of_zero_keeps),
          T(a_clear_does_not_obey_the_last_write_mask),
          T(the_stencil_view_paints_each_value_its_own_colour))
