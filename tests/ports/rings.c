// Prints frames of each outline style, for compare.py to hold against the desktop's. With any
// argument it asks for ES. It has a glad of its own, as a host would.
#include "../support/host.h"
#include "context.h"

#include <stdio.h>
#include <string.h>

static Gl gl;

static GLuint make_framebuffer(GLenum depth_format, int samples) {
    GLuint framebuffer = 0, buffers[2];
    bool has_stencil = depth_format == GL_DEPTH24_STENCIL8 || depth_format == GL_DEPTH32F_STENCIL8;
    gl.GenFramebuffers(1, &framebuffer);
    gl.GenRenderbuffers(2, buffers);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < 2; i++) {
        GLenum depth = has_stencil ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT;
        gl.BindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, i ? depth_format : GL_RGBA8,
                                          HOST_WIDTH, HOST_HEIGHT);
        gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, i ? depth : GL_COLOR_ATTACHMENT0,
                                   GL_RENDERBUFFER, buffers[i]);
    }
    return framebuffer;
}

static PicketEntity add(PicketWorld *world, PicketMesh mesh, float x, float y, float z,
                        uint32_t color) {
    PicketEntityOptions options = host_entity(mesh, x, y, z);
    PicketEntity entity = 0;
    options.outline_color = color;
    OK(picket_entity_add(world, &options, &entity));
    return entity;
}

// A row and a stack that touch, a unit of two parts, a posed one, a morphed one with an attached
// part, and one with a hole.
static PicketWorld *make_world(void) {
    static const uint8_t pixels[4][4] = {{0, 0, 0, 255}, {0}, {0, 0, 0, 255}, {0, 0, 0, 255}};
    PicketWorld *world = NULL;
    PicketMeshOptions options = host_box();
    PicketMesh box = 0, skinned = 0, holed = 0;
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &options, &box));
    OK(picket_mesh_create(world, &options, &skinned));
    options.cutout_pixels = pixels[0];
    options.cutout_width = options.cutout_height = 2;
    options.uvs = options.positions;
    options.uv_stride = 3 * sizeof(float);
    OK(picket_mesh_create(world, &options, &holed));
    OK(host_skin_box(world, skinned));
    for (int i = 0; i < 6; i++)
        add(world, i % 2 ? box : skinned, (float)(i % 4) - 2.63f, i < 4 ? 1.71f : 0.71f,
            i < 4 ? 0 : -0.4f, i % 3 ? 0x40C0FF : PICKET_DEFAULT_COLOR);
    OK(picket_entity_set_owner(world, add(world, box, 2.1f, 1.3f, 0.5f, 0),
                               add(world, box, 2.4f, 0.7f, -0.3f, 0x00FF00)));
    OK(host_stretch(world, add(world, skinned, -2.1f, -1.7f, 0, 0xFF4040), 2.3f));
    add(world, holed, 2.1f, -1.4f, 0.3f, 0xFF80FF);
    PicketMesh morphed = 0;
    options = host_box();
    OK(picket_mesh_create(world, &options, &morphed));
    OK(picket_mesh_set_morph_targets(world, morphed, &options.positions, 0, 1));
    PicketEntity shrunk = add(world, morphed, 0.2f, -0.4f, 0, 0xFFFFFF);
    OK(picket_entity_set_morph_weights(world, shrunk, &(float){-0.5f}, 1));
    OK(picket_entity_attach(world, add(world, box, 0.6f, 0.1f, -2, 0), shrunk, -1));
    picket_select_all(world);
    OK(host_set_camera(world, true));
    return world;
}

// A wall of depth hides the right half.
static void draw(PicketOutliner *outliner, const PicketOutlineOptions *options, bool restores) {
    GLint scissor[4], compare = 0;
    gl.Viewport(0, 0, HOST_WIDTH, HOST_HEIGHT);
    gl.ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl.ClearBufferfv(GL_DEPTH, 0, &(GLfloat){1});
    gl.Enable(GL_SCISSOR_TEST);
    gl.Scissor(HOST_WIDTH / 2, 0, HOST_WIDTH, HOST_HEIGHT);
    gl.ClearBufferfv(GL_DEPTH, 0, &(GLfloat){0.05f});
    gl.DepthFunc(GL_GEQUAL);
    OK(picket_outliner_set_restoring(outliner, restores));
    OK(picket_outliner_draw(outliner, options));
    gl.GetIntegerv(GL_SCISSOR_BOX, scissor);
    gl.GetIntegerv(GL_DEPTH_FUNC, &compare);
    assert_int_equal(scissor[0], restores ? HOST_WIDTH / 2 : 0);
    assert_int_equal(compare, restores ? GL_GEQUAL : GL_LESS);
    assert_true(gl.IsEnabled(GL_SCISSOR_TEST) == restores && !gl.IsEnabled(GL_BLEND));
    gl.Disable(GL_SCISSOR_TEST);
}

static void print_frame(GLuint plain, size_t number) {
    static uint8_t pixels[HOST_HEIGHT * HOST_WIDTH][4];
    gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, plain);
    gl.BlitFramebuffer(0, 0, HOST_WIDTH, HOST_HEIGHT, 0, 0, HOST_WIDTH, HOST_HEIGHT,
                       GL_COLOR_BUFFER_BIT, GL_NEAREST);
    gl.BindFramebuffer(GL_READ_FRAMEBUFFER, plain);
    gl.ReadPixels(0, 0, HOST_WIDTH, HOST_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    assert_int_equal(gl.GetError(), GL_NO_ERROR);
    printf("frame %d ", (int)number);
    for (size_t i = 0; i < COUNT_OF(pixels); i++)
        printf("%02x%02x%02x", pixels[i][0], pixels[i][1], pixels[i][2]);
    printf("\n");
}

int main(int count, char **arguments) {
    static const struct {
        PicketStyle style;
        PicketHidden hidden;
        GLenum depth_format;
        int samples;
    } frames[] = {{PICKET_STYLE_CRISP, PICKET_HIDDEN_DIM, GL_DEPTH24_STENCIL8, 0},
                  {PICKET_STYLE_CRISP, PICKET_HIDDEN_XRAY, GL_DEPTH_COMPONENT16, 0},
                  {PICKET_STYLE_GLOW, PICKET_HIDDEN_DIM, GL_DEPTH_COMPONENT24, 0},
                  {PICKET_STYLE_GLOW, PICKET_HIDDEN_NONE, GL_DEPTH32F_STENCIL8, 0},
                  {PICKET_STYLE_CLASSIC, PICKET_HIDDEN_DIM, GL_DEPTH24_STENCIL8, 0},
                  {PICKET_STYLE_CAD, PICKET_HIDDEN_DIM, GL_DEPTH24_STENCIL8, 0},
                  {PICKET_STYLE_CRISP, PICKET_HIDDEN_DIM, GL_DEPTH24_STENCIL8, 4}};
    (void)arguments;
    GLADloadfunc load = context_open(count > 1);
    assert_true(load && gladLoadGLContext(&gl, load));
    const char *version = (const char *)gl.GetString(GL_VERSION);
    if (strstr(version, "OpenGL ES"))
        gladLoadGLES2Context(&gl, load);
    printf("version %s\n", version);
    PicketWorld *world = make_world();
    PicketOutliner *outliner = NULL;
    GLuint plain = make_framebuffer(GL_DEPTH_COMPONENT16, 0);
    OK(picket_outliner_create(world, load, &outliner));
    OK(picket_outliner_prepare(outliner));
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        PicketOutlineOptions options = picket_outline_options();
        options.style = frames[i].style;
        options.hidden = frames[i].hidden;
        options.scale = 1.3f;
        options.margin = 0.12f;
        make_framebuffer(frames[i].depth_format, frames[i].samples);
        // The second finds what the first left in the rings' buffers.
        draw(outliner, &options, i % 2);
        draw(outliner, &options, !(i % 2));
        print_frame(plain, i);
    }
    picket_outliner_destroy(outliner);
    picket_world_destroy(world);
    printf("passed\n");
    return 0;
}
