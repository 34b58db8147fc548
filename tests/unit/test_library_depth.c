// Outlines over every sort of depth that hosts have, and under the state of later OpenGLs.
#include "../support/host_frame.h"

#include "library/gl4_state.h"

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
    gl_cache_scissor(&(GlCache){.gl = host->gl},
                     (Rect){on_right ? LEFT + HOST_WIDTH / 2 : 0, 0, FRAME_WIDTH, FRAME_HEIGHT});
    host->gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){from_zero ? depth : (depth + 1) / 2});
}

TEST(rings_are_placed_and_hidden_alike_in_every_clip_space_and_under_any_clip_control) {
    Host host = open_host(GL_DEPTH32F_STENCIL8, 0, true);
    for (unsigned i = 0; i < 128; i++) {
        unsigned flags = i & 7;
        bool from_zero = i & 8 && flags & PICKET_CLIP_ZERO_TO_ONE, on_top = i & 16,
             is_flipped = on_top != (flags >= PICKET_CLIP_Y_DOWN);
        Gl4 later = gl4_load(host.gl, window_gl_function);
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
        OK(picket_outliner_set_restoring(host.outliner, i < 64));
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
    Gl4 later = gl4_load(host.gl, window_gl_function);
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

TEST(reversed_depth_in_half_floats_tells_a_hundredth_apart_and_hides_no_unit_behind_itself) {
    static float depths[FRAME_HEIGHT * FRAME_WIDTH];
    Host host = open_host(0, 0, true);
    Gl4 later = gl4_load(host.gl, window_gl_function);
    PicketOutlinePass pass = picket_outline_pass();
    host.gl->GenTextures(1, &pass.depth_texture);
    OK(picket_world_set_clip_space(host.world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_REVERSED));
    later.ClipControl(GL_LOWER_LEFT, FROM_ZERO);
    for (int step = 0; step < 8; step++) {
        const float far = 200 + 7 * (float)step,
                    projection[16] = {[0] = far / 4, [5] = far / 3, [11] = -1, [14] = 0.1f};
        OK(picket_camera_set(host.world, host_entity(0, 0, 0, -far).matrix, projection, HOST_WIDTH,
                             HOST_HEIGHT));
        for (size_t i = 0; i < COUNT_OF(depths); i++)
            depths[i] =
                projection[14] / (i % FRAME_WIDTH < LEFT + HOST_WIDTH / 2 ? far : 0.99f * far);
        host.gl->BindTexture(GL_TEXTURE_2D, pass.depth_texture);
        host.gl->TexImage2D(GL_TEXTURE_2D, 0, GL_R16F, FRAME_WIDTH, FRAME_HEIGHT, 0, GL_RED,
                            GL_FLOAT, depths);
        wipe(&host);
        OK(picket_outliner_draw_pass(host.outliner, NULL, &pass));
        assert_ring(&host, 102);
    }
    later.ClipControl(GL_LOWER_LEFT, FROM_MINUS_ONE);
    host.gl->DeleteTextures(1, &pass.depth_texture);
    close_host(&host);
}

TEST(blending_and_viewports_by_index_are_left_as_they_were) {
    Host host = open_host(GL_DEPTH24_STENCIL8, 0, true);
    const Gl *gl = host.gl;
    Gl4 later = gl4_load(gl, window_gl_function);
    GLint blend = 0, scissor[4];
    GLfloat viewport[4];
    later.indexed.BlendFuncSeparatei(2, GL_DST_COLOR, GL_ONE, GL_ONE, GL_ONE);
    later.indexed.ViewportIndexedfv(3, (const float[]){1.5f, 2, 3, 4});
    later.indexed.ScissorIndexedv(3, (const GLint[]){5, 6, 7, 8});
    gl->Disablei(GL_SCISSOR_TEST, 3);
    OK(picket_outliner_draw(host.outliner, NULL));
    gl->GetIntegeri_v(GL_BLEND_SRC_RGB, 2, &blend);
    gl->GetIntegeri_v(GL_SCISSOR_BOX, 3, scissor);
    ((void (*)(GLenum, GLuint, GLfloat *))window_gl_function("glGetFloati_v"))(GL_VIEWPORT, 3,
                                                                               viewport);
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

RUN_TESTS(T(rings_are_placed_and_hidden_alike_in_every_clip_space_and_under_any_clip_control),
          T(reversed_depth_tells_a_thousandth_apart_far_away),
          T(reversed_depth_in_half_floats_tells_a_hundredth_apart_and_hides_no_unit_behind_itself),
          T(blending_and_viewports_by_index_are_left_as_they_were),
          T(a_deferred_renderers_depth_texture_hides_rings))
