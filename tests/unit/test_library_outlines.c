// picket.h's outlines over a frame that it did not draw.
#include "../support/allocations.h"
#include "../support/host_frame.h"

#include <SDL.h>
#include <string.h>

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
                               GL_POLYGON_OFFSET_FILL,
                               GL_POLYGON_OFFSET_POINT,
                               GL_POLYGON_OFFSET_LINE};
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
        // Skins and morph targets use further texture units.
        if (style % 2) {
            OK(host_skin_box(host.world, host.box));
            OK(picket_mesh_set_morph_targets(host.world, host.box,
                                             &(const float *){host_box().positions}, 0, 1));
        }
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

static double snapped(const Snapshot *snapshot, GLenum name, int index) {
    return snapshot->values[name - FIRST_NAME][index];
}

TEST(without_restoring_any_state_gives_the_same_ring_and_ends_as_the_manual_says) {
    static Snapshot after;
    const double promised[][2] = {{GL_CULL_FACE, 0},
                                  {GL_DEPTH_TEST, 0},
                                  {GL_STENCIL_TEST, 0},
                                  {GL_SCISSOR_TEST, 0},
                                  {GL_BLEND, 0},
                                  {GL_RASTERIZER_DISCARD, 0},
                                  {GL_COLOR_LOGIC_OP, 0},
                                  {GL_SAMPLE_MASK, 0},
                                  {GL_PROGRAM_POINT_SIZE, 0},
                                  {GL_POLYGON_OFFSET_FILL, 0},
                                  {GL_POLYGON_OFFSET_POINT, 0},
                                  {GL_DITHER, 1},
                                  {GL_MULTISAMPLE, 1},
                                  {GL_CURRENT_PROGRAM, 0},
                                  {GL_VERTEX_ARRAY_BINDING, 0},
                                  {GL_ARRAY_BUFFER_BINDING, 0},
                                  {GL_PIXEL_UNPACK_BUFFER_BINDING, 0},
                                  {GL_ACTIVE_TEXTURE, GL_TEXTURE0},
                                  {GL_DEPTH_FUNC, GL_LESS},
                                  {GL_DEPTH_WRITEMASK, 1},
                                  {GL_FRONT_FACE, GL_CCW},
                                  {GL_CULL_FACE_MODE, GL_BACK},
                                  {GL_POLYGON_MODE, GL_FILL},
                                  {GL_DEPTH_RANGE, 0},
                                  {GL_COLOR_WRITEMASK, 1},
                                  {GL_STENCIL_BACK_FUNC, GL_ALWAYS},
                                  {GL_STENCIL_FAIL, GL_KEEP},
                                  {GL_BLEND_SRC_RGB, GL_ONE},
                                  {GL_BLEND_EQUATION_RGB, GL_FUNC_ADD},
                                  {GL_UNPACK_ALIGNMENT, 4},
                                  {GL_UNPACK_ROW_LENGTH, 0},
                                  {GL_POINT_SIZE, 1},
                                  {GL_VIEWPORT, LEFT}};
    for (PicketStyle style = PICKET_STYLE_CRISP; style <= PICKET_STYLE_CAD; style++) {
        Host host = open_host(GL_DEPTH24_STENCIL8, style % 2 ? 0 : 4, true);
        const Gl *gl = host.gl;
        PicketOutlineOptions options = picket_outline_options();
        options.style = style;
        OK(picket_outliner_draw(host.outliner, &options));
        int wanted[] = {red_at(&host, -11), red_at(&host, 0), red_at(&host, 10)};
        wipe(&host);
        GLuint sampler = 0, buffer = 0;
        gl->GenSamplers(1, &sampler);
        gl->GenBuffers(1, &buffer);
        OK(picket_outliner_set_restoring(host.outliner, false));
        make_awkward(gl, true, sampler, buffer);
        OK(picket_outliner_draw(host.outliner, &options));
        assert_int_equal(gl->GetError(), GL_NO_ERROR);
        take_snapshot(gl, &after);
        make_awkward(gl, false, 0, 0);
        for (size_t i = 0; i < COUNT_OF(promised); i++)
            if (snapped(&after, (GLenum)promised[i][0], 0) != promised[i][1])
                fail_msg("state 0x%04X is not as promised", (GLenum)promised[i][0]);
        assert_true(snapped(&after, GL_VIEWPORT, 3) == HOST_HEIGHT &&
                    snapped(&after, GL_DRAW_FRAMEBUFFER_BINDING, 0) == host.framebuffers[0] &&
                    snapped(&after, GL_READ_FRAMEBUFFER_BINDING, 0) == host.framebuffers[0]);
        assert_true(wanted[0] > 240 && red_at(&host, -11) == wanted[0] &&
                    red_at(&host, 0) == wanted[1] && red_at(&host, 10) == wanted[2]);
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

static const float *stretch_by(void *context, __attribute__((unused)) PicketEntity entity) {
    static float joints[2][16];
    memcpy(joints[0], host_entity(0, 0, 0, 0).matrix, sizeof joints[0]);
    memcpy(joints[1], host_entity(0, *(const float *)context, 0, 0).matrix, sizeof joints[1]);
    return joints[0];
}

TEST(a_ring_follows_morph_targets_a_range_and_a_part_that_is_posed_on_demand) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, false);
    float offsets[8][3] = {{0}}, stretch = 1;
    assert_ring_begins_at(&host, 10);
    for (int target = 1; target <= 2; target++) {
        for (int i = 1; i < 8; i += 2)
            offsets[i][0] = (float)target;
        OK(picket_mesh_set_morph_targets(host.world, host.box, (const float *[]){offsets[0]}, 0,
                                         1));
        OK(picket_entity_set_morph_weights(host.world, host.unit, &(float){0.5f}, 1));
        assert_ring_begins_at(&host, 10 + 10 * target);
    }
    OK(picket_mesh_set_morph_targets(host.world, host.box, NULL, 0, 0));
    assert_ring_begins_at(&host, 10);
    for (size_t i = 1; i < 8; i += 2) {
        const float *corner = host_box().positions + 3 * i;
        OK(picket_mesh_update_range(host.world, host.box, i, 1, (float[]){1, corner[1], corner[2]},
                                    0));
    }
    assert_ring_begins_at(&host, 20);

    OK(picket_entity_attach(host.world, add_box(&host, 0, 0), host.unit, 1));
    OK(picket_world_set_poser(host.world, stretch_by, &stretch));
    OK(picket_entity_pose_on_demand(host.world, host.unit, 2, (float[]){-1, -1, -1},
                                    (float[]){4, 1, 1}));
    assert_ring_begins_at(&host, 40);
    stretch = 2;
    OK(picket_world_poses_changed(host.world));
    assert_ring_begins_at(&host, 60);
    close_host(&host);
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

TEST(a_compatibility_profiles_stipple_and_polygon_modes_are_set_aside_and_kept) {
    enum { POLYGON_STIPPLE = 0x0B42 };
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
    SDL_Window *window = SDL_GL_GetCurrentWindow();
    SDL_GLContext core = SDL_GL_GetCurrentContext();
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_COMPATIBILITY);
    SDL_GLContext compatible = SDL_GL_CreateContext(window);
    REQUIRE(compatible);
    const Gl *gl = host.gl;
    PicketOutliner *outliner = NULL;
    GLint modes[2] = {0};
    Color pixel = {0};
    ((void (*)(const GLubyte *))window_gl_function("glPolygonStipple"))((const GLubyte[128]){0});
    gl->Enable(POLYGON_STIPPLE);
    gl->PolygonMode(GL_FRONT, GL_LINE);
    gl->PolygonMode(GL_BACK, GL_POINT);
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl->Viewport(0, 0, 8, 8);
    OK(picket_entity_move(host.world, host.unit, (float[16]){2, [5] = 9, [10] = 0.1f, [15] = 1}));
    OK(picket_outliner_create(host.world, window_gl_function, &outliner));
    OK(picket_outliner_draw(outliner, NULL));
    gl->ReadPixels(1, 4, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    gl->GetIntegerv(GL_POLYGON_MODE, modes);
    assert_true(pixel.r == 255 && modes[0] == GL_LINE && modes[1] == GL_POINT &&
                gl->IsEnabled(POLYGON_STIPPLE));
    picket_outliner_destroy(outliner);
    SDL_GL_DeleteContext(compatible);
    SDL_GL_MakeCurrent(window, core);
    close_host(&host);
}

RUN_TESTS(T(a_compatibility_profiles_stipple_and_polygon_modes_are_set_aside_and_kept),
          T(rings_use_the_hosts_depth_in_any_format_with_or_without_samples),
          T(a_multisampled_frame_gets_its_ring_where_textures_cannot_be),
          T(classic_keeps_to_its_one_stencil_bit_and_says_when_there_is_none),
          T(all_gl_state_is_left_as_it_was_found),
          T(without_restoring_any_state_gives_the_same_ring_and_ends_as_the_manual_says),
          T(a_draw_that_runs_out_of_memory_says_so_and_the_next_is_right),
          T(a_stencil_reference_survives_a_framebuffer_with_no_stencil),
          T(a_destroyed_mesh_leaves_every_outliner), T(a_ring_follows_a_deformed_mesh_and_a_pose),
          T(a_ring_follows_morph_targets_a_range_and_a_part_that_is_posed_on_demand),
          T(a_unit_has_one_ring_in_its_owners_colour_around_its_visible_parts))
