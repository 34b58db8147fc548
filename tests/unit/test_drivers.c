// Drawing through a driver that has only what OpenGL 3.3 promises, and that skips what a
// compatibility context may skip.
#include "../support/support.h"

#include "files/picture_file.h"
#include "replay/run/compare.h"

#include <string.h>

enum { MIN_TEXTURE_SIDE = 1024 };

static Gl real;
static int point_side, skipped_draws, point_draws;

static void get_integer(GLenum name, GLint *value) {
    real.GetIntegerv(name, value);
    if (name == GL_MAX_TEXTURE_SIZE)
        *value = MIN_TEXTURE_SIDE;
    if (name == GL_MAX_COLOR_TEXTURE_SAMPLES)
        *value = 1;
}

static void get_float(GLenum name, GLfloat *values) {
    real.GetFloatv(name, values);
    if (name == GL_POINT_SIZE_RANGE)
        values[1] = (float)point_side;
}

static bool may_draw(void) {
    GLint enabled = 0;
    real.GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &enabled);
    skipped_draws += !enabled;
    return enabled;
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count) {
    point_draws += mode == GL_POINTS;
    if (may_draw())
        real.DrawArrays(mode, first, count);
}

static void draw_instanced(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
    if (may_draw())
        real.DrawArraysInstanced(mode, first, count, instances);
}

static void fill_texture(GLenum target, GLint level, GLint internal, GLsizei width, GLsizei height,
                         GLint border, GLenum format, GLenum type, const void *pixels) {
    assert_true(MAX(width, height) <= MIN_TEXTURE_SIDE);
    real.TexImage2D(target, level, internal, width, height, border, format, type, pixels);
}

static GlFunction load_least(const char *name) {
    const struct {
        const char *name;
        GlFunction function;
    } own[] = {{"glGetIntegerv", (GlFunction)get_integer},
               {"glGetFloatv", (GlFunction)get_float},
               {"glDrawArrays", (GlFunction)draw_arrays},
               {"glDrawArraysInstanced", (GlFunction)draw_instanced},
               {"glTexImage2D", (GlFunction)fill_texture}};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (strcmp(name, own[i].name) == 0)
            return own[i].function;
    return window_gl_function(name);
}

static void change_driver(Stage *stage, GLADloadfunc load) {
    Error error;
    renderer_free(&stage->display.renderer);
    REQUIRE(renderer_init(&stage->display.renderer, load, &error));
}

static void assert_same_on_least(Stage *stage, int largest_point) {
    Image *usual = frame_of(stage), *difference = image_create(usual->width, usual->height);
    real = stage->display.renderer.gpu.gl;
    point_side = largest_point;
    skipped_draws = point_draws = 0;
    change_driver(stage, load_least);
    Image *least = frame_of(stage);
    change_driver(stage, window_gl_function);
    assert_int_equal(skipped_draws, 0);
    assert_true(frames_compare(usual, least, difference).same);
    image_release(usual);
    image_release(least);
    image_release(difference);
}

static Stage *open_cubes(void) {
    write_json(
        "scene.json",
        "{'settings': {'msaa': 0, 'shadows': true, 'view.shape': 'circle'}, 'floor': {'size': 80},"
        "'camera': {'position': [0, 3, 4], 'target': [0, 1, 0]}, 'kinds': {'a': {'color': "
        "'#4060c0'}},"
        "'entities': [{'kind': 'a', 'position': [0, 1, 0], 'scale': 2, 'selected': true},"
        "{'kind': 'a', 'position': [0, 0.1, -2], 'scale': 0.2, 'grid': [9, 9, 0.7], 'selected': "
        "true}]}");
    return stage_with("scene.json", 400, 300);
}

TEST(every_style_needs_neither_large_points_nor_a_draw_without_attribute_0) {
    const char *styles[] = {"crisp", "glow", "classic", "cad"};
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        Stage *stage = open_cubes();
        set(stage, "outline.style", styles[i]);
        assert_same_on_least(stage, 1);
        assert_int_equal(point_draws, 0);
        set(stage, "minimap", "on");
        assert_same_on_least(stage, 64);
        assert_true(point_draws > 0);
    }
}

TEST(a_texture_past_the_limit_is_drawn_smaller) {
    Image *ramp = image_create(3000, 8);
    Error error;
    REQUIRE(ramp);
    for (size_t i = 0; i < image_area(ramp); i++)
        ramp->pixels[i] = (Color){(uint8_t)(i % 3000 / 12), 128, 0, 255};
    REQUIRE(image_save(ramp, "ramp.png", REPLACE_ANYTHING, &error));
    image_release(ramp);
    write_json(
        "scene.json",
        "{'settings': {'msaa': 0}, 'floor': null, 'kinds': {'a': {'texture': 'ramp.png'}},"
        "'camera': {'position': [0, 0, 2], 'target': [0, 0, 0]}, 'entities': [{'kind': 'a'}]}");
    assert_same_on_least(stage_with("scene.json", 200, 200), 64);
}

RUN_TESTS(T(every_style_needs_neither_large_points_nor_a_draw_without_attribute_0),
          T(a_texture_past_the_limit_is_drawn_smaller))
