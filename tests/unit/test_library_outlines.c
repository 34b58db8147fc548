// picket.h's outlines over a frame that it did not draw.
#include "../support/allocations.h"
#include "../support/host.h"

#include "library/later_state.h"

#include <string.h>

enum { LEFT = 24, BOTTOM = 10, FRAME_WIDTH = 200, FRAME_HEIGHT = 140 };

typedef struct {
    const Gl *gl;
    PicketWorld *world;
    PicketOutliner *outliner;
    PicketMesh box;
    PicketEntity unit;
    GLuint framebuffers[2], renderbuffers[3];
} Host;

static void attach(Host *host, int index, GLenum attachment, GLenum format, int samples) {
    host->gl->BindRenderbuffer(GL_RENDERBUFFER, host->renderbuffers[index]);
    host->gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, FRAME_WIDTH,
                                             FRAME_HEIGHT);
    host->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                      host->renderbuffers[index]);
}

// The box's front is 20 pixels a side, about the viewport's centre. The frame is black, and a wall
// of depth hides the viewport's right half.
static Host open_host(GLenum depth_format, int samples, bool perspective) {
    Stage *stage = stage_with("tutorial", 9, 9);
    image_release(frame_of(stage));
    Host host = {.gl = &stage->display.renderer.painter.gl};
    const Gl *gl = host.gl;
    gl->GenFramebuffers(2, host.framebuffers);
    gl->GenRenderbuffers(3, host.renderbuffers);
    gl->BindFramebuffer(GL_FRAMEBUFFER, host.framebuffers[1]);
    attach(&host, 2, GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
    gl->BindFramebuffer(GL_FRAMEBUFFER, host.framebuffers[0]);
    attach(&host, 0, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
    if (depth_format)
        attach(&host, 1,
               canvas_has_stencil(&(Canvas){.depth_format = depth_format})
                   ? GL_DEPTH_STENCIL_ATTACHMENT
                   : GL_DEPTH_ATTACHMENT,
               depth_format, samples);
    gl->Disable(GL_SCISSOR_TEST);
    pass_clear_all(gl, (const float[4]){0});
    gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){0xFF});
    gl_scissor(gl, (Rect){LEFT + HOST_WIDTH / 2, 0, FRAME_WIDTH, FRAME_HEIGHT});
    gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){0.05f});
    gl->Viewport(LEFT, BOTTOM, HOST_WIDTH, HOST_HEIGHT);

    PicketMeshOptions box = host_box();
    PicketEntityOptions options = host_entity(0, 0, 0, -0.5f);
    PicketEntity entity = 0;
    OK(picket_world_create(&host.world));
    OK(picket_mesh_create(host.world, &box, &options.mesh));
    OK(picket_entity_add(host.world, &options, &entity));
    OK(picket_entity_set_outline_color(host.world, entity, 0xFF0000));
    OK(picket_select(host.world, PICKET_SELECT_ADD, &entity, 1));
    OK(host_set_camera(host.world, perspective));
    OK(picket_outliner_create(host.world, window_gl_function, &host.outliner));
    host.box = options.mesh;
    host.unit = entity;
    return host;
}

static void close_host(Host *host) {
    picket_outliner_destroy(host->outliner);
    picket_world_destroy(host->world);
    host->gl->DeleteFramebuffers(2, host->framebuffers);
    host->gl->DeleteRenderbuffers(3, host->renderbuffers);
    assert_int_equal(host->gl->GetError(), GL_NO_ERROR);
}

// So many pixels right of the viewport's centre.
static int red_at(const Host *host, int offset) {
    const Gl *gl = host->gl;
    Color color;
    gl->Disable(GL_SCISSOR_TEST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, host->framebuffers[0]);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, host->framebuffers[1]);
    gl->BlitFramebuffer(0, 0, FRAME_WIDTH, FRAME_HEIGHT, 0, 0, FRAME_WIDTH, FRAME_HEIGHT,
                        GL_COLOR_BUFFER_BIT, GL_NEAREST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, host->framebuffers[1]);
    gl->ReadPixels(LEFT + HOST_WIDTH / 2 + offset, BOTTOM + HOST_HEIGHT / 2, 1, 1, GL_RGBA,
                   GL_UNSIGNED_BYTE, &color);
    return color.r;
}

static void assert_ring(const Host *host, int hidden_red) {
    const int wanted[][2] = {{-14, 0}, {-13, 255},       {-11, 255},       {-10, 0},
                             {9, 0},   {10, hidden_red}, {12, hidden_red}, {13, 0}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_int_equal(red_at(host, wanted[i][0]), wanted[i][1]);
}

TEST(rings_use_the_hosts_depth_in_any_format_with_or_without_samples) {
    const GLenum formats[] = {GL_DEPTH24_STENCIL8,   GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT16,
                              GL_DEPTH_COMPONENT32F, GL_DEPTH32F_STENCIL8, 0};
    for (size_t i = 0; i < 2 * COUNT_OF(formats); i++) {
        Host host = open_host(formats[i / 2], i % 2 ? 4 : 0, i % 3);
        OK(picket_outliner_draw(host.outliner, NULL));
        assert_ring(&host, formats[i / 2] ? 102 : 255);
        close_host(&host);
    }
}

static const Gl *real_gl;

static void get_with_one_sample(GLenum name, GLint *value) {
    real_gl->GetIntegerv(name, value);
    *value = name == GL_MAX_COLOR_TEXTURE_SAMPLES ? 1 : *value;
}

static void refuse_samples(void) {
    fail_msg("%s", "the driver has no such textures");
}

static PicketGlFunction load_with_one_sample(const char *name) {
    if (strcmp(name, "glTexImage2DMultisample") == 0)
        return refuse_samples;
    return strcmp(name, "glGetIntegerv") == 0 ? (PicketGlFunction)get_with_one_sample
                                              : window_gl_function(name);
}

TEST(a_multisampled_frame_gets_its_ring_where_textures_cannot_be) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 4, true);
    real_gl = host.gl;
    picket_outliner_destroy(host.outliner);
    OK(picket_outliner_create(host.world, load_with_one_sample, &host.outliner));
    OK(picket_outliner_draw(host.outliner, NULL));
    assert_ring(&host, 102);
    close_host(&host);
}

TEST(classic_keeps_to_its_one_stencil_bit_and_says_when_there_is_none) {
    PicketOutlineOptions options = picket_outline_options();
    options.style = PICKET_STYLE_CLASSIC;
    options.scale = 1.3f;
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, false);
    OK(picket_outliner_draw(host.outliner, &options));
    uint8_t stencil = 0;
    host.gl->ReadPixels(LEFT + HOST_WIDTH / 2, BOTTOM + HOST_HEIGHT / 2, 1, 1, GL_STENCIL_INDEX,
                        GL_UNSIGNED_BYTE, &stencil);
    assert_int_equal(stencil, 0xFF & ~PICKET_STENCIL_BIT);
    assert_ring(&host, 255);
    close_host(&host);

    host = open_host(GL_DEPTH_COMPONENT24, 0, true);
    assert_int_equal(picket_outliner_draw(host.outliner, &options), PICKET_ERROR_GRAPHICS);
    assert_has(picket_outliner_error(host.outliner), "stencil");
    close_host(&host);
}

enum { FIRST_NAME = 0x0B00, LAST_NAME = 0x9300, UNITS = 16 };
typedef struct {
    GLdouble values[LAST_NAME - FIRST_NAME][4];
    GLint textures[UNITS][4];
    GLboolean masks[8][5];
} Snapshot;

// Asks for every name that there could be, so it does not share a list with the code it tests.
static void take_snapshot(const Gl *gl, Snapshot *snapshot) {
    const GLenum bindings[] = {GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_2D_ARRAY,
                               GL_TEXTURE_BINDING_2D_MULTISAMPLE, GL_SAMPLER_BINDING};
    memset(snapshot, 0, sizeof *snapshot);
    for (GLenum name = FIRST_NAME; name < LAST_NAME; name++) {
        GLdouble values[512] = {0};
        bool is_a_meter = name == GL_TIMESTAMP || (name >= 0x9047 && name <= 0x904B) ||
                          (name >= 0x87FB && name <= 0x87FD);
        if (!is_a_meter)
            gl->GetDoublev(name, values);
        memcpy(snapshot->values[name - FIRST_NAME], values, sizeof snapshot->values[0]);
    }
    (void)gl->GetError();
    GLint active = 0;
    gl->GetIntegerv(GL_ACTIVE_TEXTURE, &active);
    for (GLenum i = 0; i < 4 * UNITS; i++) {
        gl->ActiveTexture(GL_TEXTURE0 + i / 4);
        gl->GetIntegerv(bindings[i % 4], &snapshot->textures[i / 4][i % 4]);
    }
    gl->ActiveTexture((GLenum)active);
    for (GLuint i = 0; i < 8; i++) {
        gl->GetBooleani_v(GL_COLOR_WRITEMASK, i, snapshot->masks[i]);
        snapshot->masks[i][4] = gl->IsEnabledi(GL_BLEND, i);
    }
}

// On, each of these would spoil the outlines if it were left so.
static void make_awkward(const Gl *gl, bool on, GLuint sampler, GLuint buffer) {
    const GLenum switches[] = {GL_CULL_FACE,
                               GL_DEPTH_TEST,
                               GL_STENCIL_TEST,
                               GL_RASTERIZER_DISCARD,
                               GL_COLOR_LOGIC_OP,
                               GL_SAMPLE_MASK,
                               GL_SAMPLE_ALPHA_TO_COVERAGE,
                               GL_PROGRAM_POINT_SIZE,
                               GL_PRIMITIVE_RESTART,
                               GL_POLYGON_OFFSET_FILL};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        gl_switch(gl, switches[i], on);
    for (GLuint unit = 0; unit < UNITS; unit++)
        gl->BindSampler(unit, on ? sampler : 0);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, on ? buffer : 0);
    gl->PixelStorei(GL_UNPACK_ROW_LENGTH, on ? 3 : 0);
    gl->PixelStorei(GL_UNPACK_SKIP_IMAGES, on ? 900 : 0);
    gl->CullFace(on ? GL_FRONT_AND_BACK : GL_BACK);
    gl->PolygonMode(GL_FRONT_AND_BACK, on ? GL_LINE : GL_FILL);
    gl->DepthRange(on ? 0.25 : 0, 1);
    gl->SampleMaski(0, on ? 2 : ~0u);
    gl->ColorMaski(0, !on, GL_TRUE, GL_FALSE, GL_TRUE);
    gl->Enablei(GL_BLEND, 1);
    gl->BlendEquationSeparate(GL_MIN, GL_FUNC_SUBTRACT);
    gl->BlendFuncSeparate(GL_DST_COLOR, GL_ZERO, GL_SRC_ALPHA, GL_ONE);
    gl->StencilFuncSeparate(GL_BACK, GL_GREATER, 7, 0x3C);
    gl->StencilOpSeparate(GL_FRONT, GL_INVERT, GL_DECR, GL_ZERO);
    gl->StencilMaskSeparate(GL_FRONT, ~0u);
    gl->DepthFunc(GL_NEVER);
    gl->FrontFace(GL_CW);
    gl->LogicOp(GL_XOR);
    gl->PointSize(5);
    gl->PolygonOffset(3, 4);
    gl->ActiveTexture(GL_TEXTURE3);
}

TEST(all_gl_state_is_left_as_it_was_found) {
    static Snapshot before, after;
    for (PicketStyle style = PICKET_STYLE_CRISP; style <= PICKET_STYLE_CAD; style++) {
        Host host = open_host(GL_DEPTH24_STENCIL8, style == PICKET_STYLE_CLASSIC ? 0 : 4, true);
        const Gl *gl = host.gl;
        PicketOutlineOptions options = picket_outline_options();
        options.style = style;
        GLuint sampler = 0, buffer = 0;
        gl->GenSamplers(1, &sampler);
        gl->GenBuffers(1, &buffer);
        make_awkward(gl, true, sampler, buffer);
        take_snapshot(gl, &before);
        OK(picket_outliner_draw(host.outliner, &options));
        assert_int_equal(gl->GetError(), GL_NO_ERROR);
        take_snapshot(gl, &after);
        make_awkward(gl, false, 0, 0);
        for (GLenum name = FIRST_NAME; name < LAST_NAME; name++)
            for (int i = 0; i < 4; i++)
                if (before.values[name - FIRST_NAME][i] != after.values[name - FIRST_NAME][i])
                    fail_msg("state 0x%04X has changed", name);
        assert_memory_equal(before.textures, after.textures, sizeof before.textures);
        assert_memory_equal(before.masks, after.masks, sizeof before.masks);
        assert_true(red_at(&host, -11) > 240);
        gl->DeleteSamplers(1, &sampler);
        gl->DeleteBuffers(1, &buffer);
        close_host(&host);
    }
}

TEST(a_draw_that_runs_out_of_memory_says_so_and_the_next_is_right) {
    int refused = 0;
    for (long nth = 0;; nth++) {
        Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
        allocation_to_fail = allocations_made + nth;
        PicketStatus status = picket_outliner_draw(host.outliner, NULL);
        bool struck = allocations_made > allocation_to_fail;
        allocation_to_fail = -1;
        refused += status == PICKET_ERROR_MEMORY;
        if (status != PICKET_OK)
            OK(picket_outliner_draw(host.outliner, NULL));
        assert_ring(&host, 102);
        close_host(&host);
        if (!struck)
            break;
    }
    assert_true(refused > 20);
}

TEST(a_stencil_reference_survives_a_framebuffer_with_no_stencil) {
    Host host = open_host(GL_DEPTH_COMPONENT24, 0, true);
    GLint reference = 0;
    host.gl->StencilFunc(GL_EQUAL, 5, 0xFF);
    OK(picket_outliner_draw(host.outliner, NULL));
    host.gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    host.gl->GetIntegerv(GL_STENCIL_REF, &reference);
    assert_int_equal(reference, 5);
    close_host(&host);
}

static int count_buffers(const Gl *gl) {
    int count = 0;
    for (GLuint name = 1; name < 4000; name++)
        count += gl->IsBuffer(name);
    return count;
}

TEST(a_destroyed_mesh_leaves_every_outliner) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
    PicketOutliner *outliners[2] = {host.outliner};
    OK(picket_outliner_create(host.world, window_gl_function, &outliners[1]));
    int buffers[4];
    for (int round = 0; round < 4; round++) {
        PicketMeshOptions box = host_box();
        PicketEntityOptions options = picket_entity_options();
        PicketEntity entity = 0;
        OK(picket_mesh_create(host.world, &box, &options.mesh));
        OK(picket_entity_add(host.world, &options, &entity));
        picket_select_all(host.world);
        OK(picket_outliner_draw(outliners[0], NULL));
        OK(picket_outliner_draw(outliners[1], NULL));
        buffers[round] = count_buffers(host.gl);
        OK(picket_entity_remove(host.world, entity));
        OK(picket_mesh_destroy(host.world, options.mesh));
    }
    assert_int_equal(buffers[3], buffers[0]);
    picket_outliner_destroy(outliners[1]);
    close_host(&host);
}

static void wipe(const Host *host) {
    host->gl->BindFramebuffer(GL_FRAMEBUFFER, host->framebuffers[0]);
    host->gl->Disable(GL_SCISSOR_TEST);
    host->gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
}

// The ring's first pixel on the right, where it is hidden.
static void assert_ring_begins_at(const Host *host, int offset) {
    wipe(host);
    OK(picket_outliner_draw(host->outliner, NULL));
    assert_int_equal(red_at(host, offset - 1), 0);
    assert_int_equal(red_at(host, offset), 102);
}

TEST(a_ring_follows_a_deformed_mesh_and_a_pose) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, false);
    float corners[24];
    assert_ring_begins_at(&host, 10);
    for (int i = 0; i < 24; i++)
        corners[i] = 2 * host_box().positions[i];
    OK(picket_mesh_update(host.world, host.box, corners, 0));
    assert_ring_begins_at(&host, 20);
    OK(host_skin_box(host.world, host.box));
    assert_ring_begins_at(&host, 20);
    OK(host_stretch(host.world, host.unit, 2));
    assert_ring_begins_at(&host, 60);
    close_host(&host);
}

static PicketEntity add_box(const Host *host, float x, float z) {
    PicketEntityOptions options = host_entity(host->box, x, 0, z);
    PicketEntity entity = 0;
    OK(picket_entity_add(host->world, &options, &entity));
    return entity;
}

TEST(a_unit_has_one_ring_in_its_owners_colour_around_its_visible_parts) {
    for (PicketStyle style = PICKET_STYLE_CRISP; style <= PICKET_STYLE_CAD; style++) {
        Host host = open_host(GL_DEPTH24_STENCIL8, style % 2 ? 4 : 0, false);
        PicketOutlineOptions options = picket_outline_options();
        PicketEntity part = add_box(&host, -0.5f, 1);
        options.style = style;
        options.color = 0;
        OK(picket_entity_set_owner(host.world, part, host.unit));
        OK(picket_outliner_draw(host.outliner, &options));
        assert_true(red_at(&host, -21) > 240);
        for (int x = -20; x < 10; x++)
            assert_int_equal(red_at(&host, x), 0);
        wipe(&host);
        OK(picket_entity_set_visible(host.world, part, false));
        OK(picket_outliner_draw(host.outliner, &options));
        assert_true(red_at(&host, -21) == 0 && red_at(&host, -11) > 240);
        close_host(&host);
    }
}

TEST(a_list_has_its_own_style_over_the_selections_frame_after_frame) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, false);
    PicketEntity gone = add_box(&host, -3, 0), hovered = add_box(&host, -2, 0);
    PicketOutlineOptions options = picket_outline_options();
    PicketOutlinePass pass = picket_outline_pass();
    OK(picket_entity_remove(host.world, gone));
    OK(picket_entity_set_outline_color(host.world, hovered, 0xFF0000));
    pass.list = &(PicketList){(PicketEntity[]){hovered, gone, 0, hovered}, 4};
    pass.one_color = true;
    options.width = 6;
    options.color = 0x400000;
    for (int frame = 0; frame < 3; frame++) {
        long before = allocations_made;
        wipe(&host);
        OK(picket_outliner_draw(host.outliner, NULL));
        OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
        assert_true(!frame || allocations_made == before);
        assert_ring(&host, 102);
        assert_true(red_at(&host, -56) == 0x40 && red_at(&host, -57) == 0 &&
                    !picket_is_selected(host.world, hovered));
    }
    close_host(&host);
}

TEST(a_silhouette_shows_only_where_its_unit_is_hidden) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
    PicketOutlineOptions options = picket_outline_options();
    PicketOutlinePass pass = picket_outline_pass();
    options.hidden = PICKET_HIDDEN_XRAY;
    pass.only_hidden = true;
    OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
    assert_true(red_at(&host, -11) == 0 && red_at(&host, -5) == 0 && red_at(&host, 5) > 50 &&
                red_at(&host, 11) == 255);
    close_host(&host);
}

TEST(each_half_of_a_split_screen_has_its_own_camera) {
    Host host = open_host(0, 0, false);
    PicketOutlinePass pass = picket_outline_pass();
    float view[16], projection[16];
    host_matrices(false, view, projection);
    pass.camera = (PicketCamera){view, projection, HOST_WIDTH / 2, HOST_HEIGHT};
    for (int half = 0; half < 2; half++) {
        projection[0] *= 2;
        host.gl->Viewport(LEFT + half * HOST_WIDTH / 2, BOTTOM, HOST_WIDTH / 2, HOST_HEIGHT);
        OK(picket_outliner_draw_pass(host.outliner, NULL, &pass));
    }
    assert_true(red_at(&host, -30) == 255 && red_at(&host, -31) == 0 && red_at(&host, 60) == 255 &&
                red_at(&host, 59) == 0);
    close_host(&host);
}

TEST(a_linear_colour_keeps_its_strength_in_hdr_and_is_encoded_for_srgb) {
    for (int i = 0; i < 4; i++) {
        bool is_hdr = i % 2;
        Host host = open_host(GL_DEPTH24_STENCIL8, 0, false);
        PicketOutlineOptions options = picket_outline_options();
        PicketOutlinePass pass = picket_outline_pass();
        float found[4];
        options.style = i < 2 ? PICKET_STYLE_CRISP : PICKET_STYLE_CAD;
        pass.linear_color = (const float[]){40, 0.2158f, 0};
        attach(&host, 0, GL_COLOR_ATTACHMENT0, is_hdr ? GL_RGBA16F : GL_SRGB8_ALPHA8, 0);
        wipe(&host);
        host.gl->Enable(GL_FRAMEBUFFER_SRGB);
        OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
        host.gl->Disable(GL_FRAMEBUFFER_SRGB);
        host.gl->ReadPixels(LEFT + HOST_WIDTH / 2 - 11, BOTTOM + HOST_HEIGHT / 2, 1, 1, GL_RGBA,
                            GL_FLOAT, found);
        assert_near(found[0], is_hdr ? 40 : 1, 0.01);
        assert_near(found[1], is_hdr ? 0.2158 : 0.5, 0.01);
        close_host(&host);
    }
}

enum { CLIP_DEPTH_MODE = 0x935D, FROM_MINUS_ONE, FROM_ZERO };

static void convert(float projection[16], unsigned flags) {
    for (float *column = projection; column < projection + 16; column += 4) {
        column[1] *= flags & PICKET_CLIP_Y_DOWN ? -1 : 1;
        column[2] *= flags & PICKET_CLIP_REVERSED ? -1 : 1;
        column[2] = flags & PICKET_CLIP_ZERO_TO_ONE ? (column[2] + column[3]) / 2 : column[2];
    }
}

// A wall that far from the eye, over the left or the right half, as the projection would draw it.
static void build_wall(const Host *host, const float projection[16], bool from_zero, float distance,
                       bool on_right) {
    float depth =
        (projection[14] - projection[10] * distance) / (projection[15] - projection[11] * distance);
    gl_scissor(host->gl,
               (Rect){on_right ? LEFT + HOST_WIDTH / 2 : 0, 0, FRAME_WIDTH, FRAME_HEIGHT});
    host->gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){from_zero ? depth : (depth + 1) / 2});
}

TEST(rings_are_placed_and_hidden_alike_in_every_clip_space_and_under_any_clip_control) {
    Host host = open_host(GL_DEPTH32F_STENCIL8, 0, true);
    for (unsigned i = 0; i < 64; i++) {
        unsigned flags = i & 7;
        bool from_zero = i & 8 && flags & PICKET_CLIP_ZERO_TO_ONE, on_top = i & 16,
             is_flipped = on_top != (flags >= PICKET_CLIP_Y_DOWN);
        LaterGl later = later_gl_load(host.gl, window_gl_function);
        float view[16], projection[16];
        PicketHit hit;
        REQUIRE(later.ClipControl);
        host_matrices(i & 32, view, projection);
        convert(projection, flags);
        OK(picket_world_set_clip_space(host.world, flags));
        OK(picket_camera_set(host.world, view, projection, HOST_WIDTH, HOST_HEIGHT));
        OK(picket_entity_move(host.world, host.unit, host_entity(0, 0, 1, -0.5f).matrix));
        OK(picket_pick_point(host.world, 80, 40, 0, &hit));
        assert_true(hit.entity == host.unit && fabsf(hit.position[2]) < 1e-4f);

        wipe(&host);
        build_wall(&host, projection, from_zero, 5.1f, false);
        build_wall(&host, projection, from_zero, 4.9f, true);
        // So that the unit's row is the one that is read.
        host.gl->Viewport(LEFT, BOTTOM + (is_flipped ? 20 : -20), HOST_WIDTH, HOST_HEIGHT);
        later.ClipControl(on_top ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                          from_zero ? FROM_ZERO : FROM_MINUS_ONE);
        OK(picket_outliner_draw(host.outliner, NULL));
        GLint mode = 0;
        host.gl->GetIntegerv(CLIP_DEPTH_MODE, &mode);
        later.ClipControl(GL_LOWER_LEFT, FROM_MINUS_ONE);
        assert_int_equal(mode, from_zero ? FROM_ZERO : FROM_MINUS_ONE);
        assert_ring(&host, 102);
    }
    close_host(&host);
}

TEST(reversed_depth_tells_a_thousandth_apart_far_away) {
    const float far = 50000,
                projection[16] = {[0] = far / 4, [5] = far / 3, [11] = -1, [14] = 0.1f};
    Host host = open_host(GL_DEPTH_COMPONENT32F, 0, true);
    LaterGl later = later_gl_load(host.gl, window_gl_function);
    OK(picket_world_set_clip_space(host.world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_REVERSED));
    OK(picket_camera_set(host.world, host_entity(0, 0, 0, -far).matrix, projection, HOST_WIDTH,
                         HOST_HEIGHT));
    later.ClipControl(GL_LOWER_LEFT, FROM_ZERO);
    // Whole, since a driver may clear a part by drawing, with the usual depth's precision.
    for (int is_hidden = 0; is_hidden < 2; is_hidden++) {
        wipe(&host);
        host.gl->ClearBufferfv(GL_DEPTH, 0,
                               &(GLfloat){projection[14] / (is_hidden ? 0.999f * far : far)});
        OK(picket_outliner_draw(host.outliner, NULL));
        assert_int_equal(red_at(&host, 10), is_hidden ? 102 : 255);
    }
    later.ClipControl(GL_LOWER_LEFT, FROM_MINUS_ONE);
    close_host(&host);
}

TEST(blending_and_viewports_by_index_are_left_as_they_were) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
    const Gl *gl = host.gl;
    LaterGl later = later_gl_load(gl, window_gl_function);
    GLint blend = 0, scissor[4];
    GLfloat viewport[4];
    later.BlendFuncSeparatei(2, GL_DST_COLOR, GL_ONE, GL_ONE, GL_ONE);
    later.ViewportIndexedfv(3, (const float[]){1.5f, 2, 3, 4});
    later.ScissorIndexedv(3, (const GLint[]){5, 6, 7, 8});
    gl->Disablei(GL_SCISSOR_TEST, 3);
    OK(picket_outliner_draw(host.outliner, NULL));
    gl->GetIntegeri_v(GL_BLEND_SRC_RGB, 2, &blend);
    gl->GetIntegeri_v(GL_SCISSOR_BOX, 3, scissor);
    later.GetFloati_v(GL_VIEWPORT, 3, viewport);
    assert_true(blend == GL_DST_COLOR && scissor[0] == 5 && viewport[0] == 1.5f &&
                !gl->IsEnabledi(GL_SCISSOR_TEST, 3) && gl->IsEnabledi(GL_SCISSOR_TEST, 2));
    assert_ring(&host, 102);
    close_host(&host);
}

TEST(a_deferred_renderers_depth_texture_hides_rings) {
    static float depths[FRAME_HEIGHT * FRAME_WIDTH];
    Host host = open_host(0, 0, true);
    const Gl *gl = host.gl;
    PicketOutlinePass pass = picket_outline_pass();
    GLuint textures[2];
    assert_false(picket_outliner_finds_depth(host.outliner));
    for (size_t i = 0; i < COUNT_OF(depths); i++)
        depths[i] = i % FRAME_WIDTH < LEFT + HOST_WIDTH / 2 ? 1 : 0.05f;
    gl->GenTextures(2, textures);
    gl->BindTexture(GL_TEXTURE_CUBE_MAP, pass.depth_texture = textures[0]);
    assert_int_equal(picket_outliner_draw_pass(host.outliner, NULL, &pass), PICKET_ERROR_GRAPHICS);
    assert_has(picket_world_error(host.world), "not a GL_TEXTURE_2D");
    gl->BindTexture(GL_TEXTURE_2D, pass.depth_texture = textures[1]);
    assert_int_equal(picket_outliner_draw_pass(host.outliner, NULL, &pass), PICKET_ERROR_GRAPHICS);
    assert_has(picket_world_error(host.world), "is 0 by 0");
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, FRAME_WIDTH, FRAME_HEIGHT, 0,
                   GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    OK(picket_outliner_draw_pass(host.outliner, NULL, &pass));
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, textures[1], 0);
    assert_true(picket_outliner_finds_depth(host.outliner));
    assert_ring(&host, 102);
    gl->DeleteTextures(2, textures);
    close_host(&host);
}

RUN_TESTS(T(a_multisampled_frame_gets_its_ring_where_textures_cannot_be),
          T(a_stencil_reference_survives_a_framebuffer_with_no_stencil),
          T(a_destroyed_mesh_leaves_every_outliner),
          T(rings_use_the_hosts_depth_in_any_format_with_or_without_samples),
          T(classic_keeps_to_its_one_stencil_bit_and_says_when_there_is_none),
          T(all_gl_state_is_left_as_it_was_found),
          T(a_draw_that_runs_out_of_memory_says_so_and_the_next_is_right),
          T(a_ring_follows_a_deformed_mesh_and_a_pose),
          T(a_unit_has_one_ring_in_its_owners_colour_around_its_visible_parts),
          T(a_list_has_its_own_style_over_the_selections_frame_after_frame),
          T(a_silhouette_shows_only_where_its_unit_is_hidden),
          T(each_half_of_a_split_screen_has_its_own_camera),
          T(a_linear_colour_keeps_its_strength_in_hdr_and_is_encoded_for_srgb),
          T(rings_are_placed_and_hidden_alike_in_every_clip_space_and_under_any_clip_control),
          T(reversed_depth_tells_a_thousandth_apart_far_away),
          T(blending_and_viewports_by_index_are_left_as_they_were),
          T(a_deferred_renderers_depth_texture_hides_rings))
