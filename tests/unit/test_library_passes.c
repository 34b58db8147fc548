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

RUN_TESTS(T(a_list_has_its_own_style_over_the_selections_frame_after_frame),
          T(a_silhouette_shows_only_where_its_unit_is_hidden),
          T(each_half_of_a_split_screen_has_its_own_camera),
          T(a_linear_colour_keeps_its_strength_in_hdr_and_is_encoded_for_srgb))
