// Checks that every style looks the same over each kind of depth and colour target. With any
// argument it asks for ES.
#include "../support/host.h"
#include "context.h"

#include <stdio.h>
#include <string.h>

// Targets are square, because a cube's face is, and WebGL wants attachments of one size.
enum { SIDE = HOST_WIDTH, PIXELS = HOST_WIDTH * HOST_HEIGHT, DISTANCES = 6, OWN_COLOR = 0x0480C0 };

typedef enum {
    RENDERBUFFER,
    MULTISAMPLED,
    TEXTURE,
    ARRAY_LAYER,
    CUBE_FACE,
    NAMED,             // The pass names the texture, and the framebuffer has depth of its own.
    NAMED_AND_ATTACHED // The pass names the framebuffer's own depth texture.
} Attachment;

typedef struct {
    GLenum internal, format, type;
    bool is_desktop_only;
} Format;

static const Format DEPTHS[] = {
    {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, false},
    {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, false},
    {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, false},
    {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, false},
    {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, false},
    {GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, true},
    {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, true},
    {GL_R32F, GL_RED, GL_FLOAT, false},
    {GL_R16F, GL_RED, GL_FLOAT, false},
    {GL_R16, GL_RED, GL_FLOAT, true}};

typedef struct {
    GLuint framebuffer, renderbuffers[2], texture;
} RenderTarget;

static Gl gl;
static bool is_es;
static PicketWorld *world;
static PicketOutliner *outliner;
static PicketEntity unit;
static RenderTarget resolved;
static int failures;

static void attach_renderbuffer(GLuint renderbuffer, GLenum point, GLenum format, int samples) {
    gl.BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SIDE, SIDE);
    gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
}

static void attach_texture(GLuint texture, GLenum point, Format depth, Attachment attachment) {
    if (attachment == ARRAY_LAYER) {
        gl.BindTexture(GL_TEXTURE_2D_ARRAY, texture);
        gl.TexImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)depth.internal, SIDE, SIDE, 2, 0, depth.format,
                      depth.type, NULL);
        gl.FramebufferTextureLayer(GL_FRAMEBUFFER, point, texture, 0, 1);
        return;
    }
    bool is_cube = attachment == CUBE_FACE;
    GLenum first = is_cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : GL_TEXTURE_2D;
    gl.BindTexture(is_cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, texture);
    for (GLenum face = 0; face < (is_cube ? 6 : 1); face++)
        gl.TexImage2D(first + face, 0, (GLint)depth.internal, SIDE, SIDE, 0, depth.format,
                      depth.type, NULL);
    if (depth.format != GL_RED)
        gl.FramebufferTexture2D(GL_FRAMEBUFFER, point, first, texture, 0);
}

static RenderTarget open_target(GLenum color, Format depth, Attachment attachment) {
    RenderTarget target = {0};
    int samples = attachment == MULTISAMPLED ? 4 : 0;
    GLenum point =
        depth.format == GL_DEPTH_STENCIL ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT;
    gl.GenFramebuffers(1, &target.framebuffer);
    gl.GenRenderbuffers(2, target.renderbuffers);
    gl.GenTextures(1, &target.texture);
    gl.BindFramebuffer(GL_FRAMEBUFFER, target.framebuffer);
    attach_renderbuffer(target.renderbuffers[0], GL_COLOR_ATTACHMENT0, color, samples);
    if (attachment <= MULTISAMPLED)
        attach_renderbuffer(target.renderbuffers[1], point, depth.internal, samples);
    else
        attach_texture(target.texture, point, depth, attachment);
    gl.Viewport(0, 0, HOST_WIDTH, HOST_HEIGHT);
    return target;
}

static void close_target(RenderTarget *target) {
    gl.DeleteFramebuffers(1, &target->framebuffer);
    gl.DeleteRenderbuffers(2, target->renderbuffers);
    gl.DeleteTextures(1, &target->texture);
}

// The left half gets the depth of the unit's own front face, and the right half a wall's.
static void fill_depth(const RenderTarget *target, Format depth, float face) {
    static float depths[PIXELS];
    const float wall = face - 0.01f;
    if (depth.format == GL_RED) {
        for (int i = 0; i < PIXELS; i++)
            depths[i] = i % HOST_WIDTH < HOST_WIDTH / 2 ? face : wall;
        gl.BindTexture(GL_TEXTURE_2D, target->texture);
        gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, HOST_WIDTH, HOST_HEIGHT, GL_RED, GL_FLOAT, depths);
        return;
    }
    gl.ClearBufferfv(GL_DEPTH, 0, &face);
    gl.Enable(GL_SCISSOR_TEST);
    gl.Scissor(HOST_WIDTH / 2, 0, HOST_WIDTH, HOST_HEIGHT);
    gl.ClearBufferfv(GL_DEPTH, 0, &wall);
    gl.Disable(GL_SCISSOR_TEST);
}

// Draws over black, and gives the colour just outside the unit's left edge and its right.
static void draw(PicketStyle style, const PicketOutlinePass *pass, uint32_t colors[2]) {
    PicketOutlineOptions options = picket_outline_options();
    options.style = style;
    options.scale = 1.4f;
    options.margin = 0.2f;
    gl.ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    if (picket_outliner_draw_pass(outliner, &options, pass) != PICKET_OK) {
        printf("wrong: %s\n", picket_world_error(world));
        failures++;
    }
    GLint samples = 0;
    gl.GetIntegerv(GL_SAMPLES, &samples);
    if (samples) {
        gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved.framebuffer);
        gl.BlitFramebuffer(0, 0, HOST_WIDTH, HOST_HEIGHT, 0, 0, HOST_WIDTH, HOST_HEIGHT,
                           GL_COLOR_BUFFER_BIT, GL_NEAREST);
        gl.BindFramebuffer(GL_READ_FRAMEBUFFER, resolved.framebuffer);
    }
    for (int side = 0; side < 2; side++) {
        uint8_t pixel[4];
        gl.ReadPixels(HOST_WIDTH / 2 + (side ? 10 : -11), HOST_HEIGHT / 2, 1, 1, GL_RGBA,
                      GL_UNSIGNED_BYTE, pixel);
        colors[side] = (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
    }
    assert_int_equal(gl.GetError(), GL_NO_ERROR);
}

// A glow has already faded a little at the first pixel.
static bool is_near(uint32_t found, uint32_t wanted, PicketStyle style, bool is_linear) {
    double strength = style != PICKET_STYLE_GLOW ? 1 : is_linear ? 0.994 : 0.986;
    for (int shift = 0; shift < 24; shift += 8)
        if (fabs((found >> shift & 255) - strength * (wanted >> shift & 255)) > 1)
            return false;
    return true;
}

// Each distance rounds the face's depth differently.
static void check_depth(Format depth, Attachment attachment, PicketStyle style) {
    for (int i = 0; i < DISTANCES; i++) {
        float z = -1.23715f * (float)i;
        uint32_t colors[2];
        PicketOutlinePass pass = picket_outline_pass();
        RenderTarget target = open_target(GL_RGBA8, depth, attachment);
        OK(picket_entity_move(world, unit, host_entity(0, 0, 0, z - 0.5f).matrix));
        fill_depth(&target, depth, (4 - z) / 19);
        if (attachment == NAMED)
            attach_renderbuffer(target.renderbuffers[1], GL_DEPTH_STENCIL_ATTACHMENT,
                                GL_DEPTH24_STENCIL8, 0);
        pass.depth_texture = attachment >= NAMED ? target.texture : 0;
        draw(style, &pass, colors);
        close_target(&target);
        if (is_near(colors[0], 0xFFD23C, style, false) &&
            is_near(colors[1], style <= PICKET_STYLE_GLOW ? 0x665418 : 0xFFD23C, style, false))
            continue;
        printf("wrong: depth %#x, attachment %d, style %d, distance %d: %06x and %06x\n",
               depth.internal, attachment, style, i, colors[0], colors[1]);
        failures++;
    }
}

static void check_depths(void) {
    for (size_t i = 0; i < COUNT_OF(DEPTHS); i++) {
        Format depth = DEPTHS[i];
        for (Attachment attachment = 0; attachment <= NAMED_AND_ATTACHED; attachment++) {
            if ((is_es && depth.is_desktop_only) || (depth.format == GL_RED && attachment != NAMED))
                continue;
            bool has_stencil = depth.format == GL_DEPTH_STENCIL || attachment == NAMED;
            PicketStyle last = has_stencil ? PICKET_STYLE_CAD : PICKET_STYLE_GLOW;
            for (PicketStyle style = 0; style <= last; style++)
                check_depth(depth, attachment, style);
        }
    }
}

static bool can_switch_srgb(void) {
    GLint count = 0;
    gl.GetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLuint i = 0; i < (GLuint)count; i++)
        if (strcmp((const char *)gl.GetStringi(GL_EXTENSIONS, i), "GL_EXT_sRGB_write_control") == 0)
            return true;
    return !is_es;
}

typedef enum { USUAL, OWN, ONE_COLOR, LINEAR, COLOR_SOURCES } ColorSource;

static void check_srgb(PicketStyle style, ColorSource source, bool can_switch, bool encodes) {
    const uint32_t wanted[] = {0xFFD23C, OWN_COLOR, 0xFFD23C, encodes ? 0xFF8000 : 0xFF3700};
    PicketOutlinePass pass = picket_outline_pass();
    uint32_t colors[2];
    pass.one_color = source == ONE_COLOR;
    pass.linear_color = source == LINEAR ? (const float[]){1, 0.2158f, 0} : NULL;
    OK(picket_entity_set_outline_color(world, unit, source ? OWN_COLOR : PICKET_DEFAULT_COLOR));
    RenderTarget target = open_target(GL_SRGB8_ALPHA8, DEPTHS[0], RENDERBUFFER);
    fill_depth(&target, DEPTHS[0], 4.0f / 19);
    if (can_switch)
        gl_switch(&gl, GL_FRAMEBUFFER_SRGB, encodes);
    draw(style, &pass, colors);
    assert_true(!can_switch || gl.IsEnabled(GL_FRAMEBUFFER_SRGB) == encodes);
    close_target(&target);
    // Where encoding cannot be switched off, a ring is blended in linear light.
    bool is_linear = !can_switch || (source == LINEAR && encodes);
    bool checks_dim = source == USUAL && style <= PICKET_STYLE_GLOW;
    if (is_near(colors[0], wanted[source], style, is_linear) &&
        (!checks_dim || is_near(colors[1], is_linear ? 0xAA8B24 : 0x665418, style, is_linear)))
        return;
    printf("wrong: sRGB, style %d, colour source %d, encodes %d: %06x and %06x\n", style, source,
           encodes, colors[0], colors[1]);
    failures++;
}

static void check_srgb_targets(void) {
    bool can_switch = can_switch_srgb();
    printf("sRGB encoding is %s\n", can_switch ? "switched" : "always on");
    OK(picket_entity_move(world, unit, host_entity(0, 0, 0, -0.5f).matrix));
    for (PicketStyle style = 0; style <= PICKET_STYLE_CAD; style++)
        for (ColorSource source = 0; source < COLOR_SOURCES; source++)
            for (int encodes = !can_switch; encodes < 2; encodes++)
                check_srgb(style, source, can_switch, encodes);
}

int main(int count, char **arguments) {
    (void)arguments;
    GLADloadfunc load = context_open(count > 1);
    assert_true(load && gladLoadGLContext(&gl, load));
    is_es = strstr((const char *)gl.GetString(GL_VERSION), "OpenGL ES");
    if (is_es)
        gladLoadGLES2Context(&gl, load);
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = picket_entity_options();
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &options.mesh));
    OK(picket_entity_add(world, &options, &unit));
    OK(host_set_camera(world, false));
    picket_select_all(world);
    OK(picket_outliner_create(world, load, &outliner));
    resolved = open_target(GL_RGBA8, DEPTHS[0], RENDERBUFFER);
    check_depths();
    check_srgb_targets();
    picket_outliner_destroy(outliner);
    picket_world_destroy(world);
    assert_int_equal(failures, 0);
    printf("passed\n");
    return 0;
}
