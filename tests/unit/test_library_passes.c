// Outlines of any list, in a style, a colour and a camera of their own.
#include "../support/allocations.h"
#include "../support/host_frame.h"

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

TEST(the_crowd_rules_are_off_until_a_pass_asks) {
    static const struct {
        float x, scale, width;
        int pixel;
        bool adds_ring;
    } cases[] = {{0.5f, 1, 3, 11, false},
                 {0.5f, 1, 6, 11, false},
                 {0, 0.4f, 3, 5, true},
                 {2, 0.01f, 3, 41, true}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        bool on = i % 2;
        Host host = open_host(0, 0, false);
        PicketOutlineOptions options = picket_outline_options();
        PicketOutlinePass pass = picket_outline_pass();
        bool *rules[] = {&pass.merged, &pass.spares_small, &pass.shows_buried, &pass.keeps_specks};
        *rules[i / 2] = on;
        options.width = cases[i / 2].width;
        PicketEntityOptions other = host_entity(host.box, cases[i / 2].x, 0, -2);
        other.matrix[0] = other.matrix[5] = other.matrix[10] = cases[i / 2].scale;
        PicketEntity added = 0;
        OK(picket_entity_add(host.world, &other, &added));
        OK(picket_select(host.world, PICKET_SELECT_ADD, &added, 1));
        OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
        assert_int_equal(red_at(&host, cases[i / 2].pixel) == 255, on == cases[i / 2].adds_ring);

        PicketQuery query = picket_query();
        PicketContact contact;
        query.finds_specks = pass.keeps_specks;
        OK(picket_query_point(host.world, &query, HOST_WIDTH / 2.0f + 41, HOST_HEIGHT / 2.0f, 4,
                              &contact));
        assert_int_equal(contact.entity, query.finds_specks ? added : 0);
        close_host(&host);
    }
}

TEST(a_ring_stays_within_the_viewport_of_a_windows_own_framebuffer) {
    Host host = open_host(0, 0, false);
    const Gl *gl = host.gl;
    Color column[8];
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    gl->Disable(GL_SCISSOR_TEST);
    // Mesa's glClearBuffer misses the colour of a window that has no back buffer.
    ((PFNGLCLEARPROC)window_gl_function("glClear"))(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl->Viewport(0, 2, 8, 4);
    OK(picket_entity_move(host.world, host.unit, (float[16]){2, [5] = 9, [10] = 1, [15] = 1}));
    OK(picket_outliner_draw(host.outliner, NULL));
    gl->ReadPixels(2, 0, 1, COUNT_OF(column), GL_RGBA, GL_UNSIGNED_BYTE, column);
    for (int y = 0; y < 8; y++)
        assert_int_equal(column[y].r, y >= 2 && y < 6 ? 255 : 0);
    close_host(&host);
}

RUN_TESTS(T(a_ring_stays_within_the_viewport_of_a_windows_own_framebuffer),
          T(a_list_has_its_own_style_over_the_selections_frame_after_frame),
          T(a_silhouette_shows_only_where_its_unit_is_hidden),
          T(each_half_of_a_split_screen_has_its_own_camera),
          T(a_linear_colour_keeps_its_strength_in_hdr_and_is_encoded_for_srgb),
          T(the_crowd_rules_are_off_until_a_pass_asks))
