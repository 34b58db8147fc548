// What picket.h's outlines ask of the driver: calls, queries, uploads, blits, links and memory.
#include "../support/gl_spy.h"
#include "../support/host_frame.h"

#include <cglm/cglm.h>

static Host open_spied_host(int samples, bool as_gpu) {
    Host host = open_host(GL_DEPTH24_STENCIL8, samples, false);
    picket_outliner_destroy(host.outliner);
    spy_poses_as_gpu = as_gpu;
    OK(picket_outliner_create(host.world, spy_load, &host.outliner));
    return host;
}

static void count_draw(const Host *host, const PicketOutlineOptions *options) {
    wipe(host);
    spy_reset();
    OK(picket_outliner_draw(host->outliner, options));
}

TEST(an_outline_uploads_only_what_it_draws_and_looks_up_no_uniform) {
    enum { OTHERS = 5000 };
    static PicketEntity others[OTHERS];
    Host host = open_spied_host(0, true);
    for (int i = 0; i < OTHERS; i++)
        others[i] = add_box(&host, 3, -9);
    // The selected unit is the last, so that its slot is not its index on the GPU.
    OK(picket_entity_remove(host.world, host.unit));
    add_box(&host, 3, -9);
    host.unit = add_box(&host, 1, -0.5f);
    OK(picket_entity_set_outline_color(host.world, host.unit, 0xFF0000));
    OK(picket_select(host.world, PICKET_SELECT_REPLACE, &host.unit, 1));
    count_draw(&host, NULL);
    for (int i = 0; i < OTHERS; i++)
        OK(picket_entity_move(host.world, others[i], host_entity(0, 3, 1, -9).matrix));
    OK(picket_entity_move(host.world, host.unit, host_entity(0, 0, 0, -0.5f).matrix));
    count_draw(&host, NULL);
    assert_in_range(spy_totals.uploaded_bytes, 1, 1000);
    assert_int_equal(spy_calls("glGetUniformLocation"), 0);
    assert_ring(&host, 102);
    count_draw(&host, NULL);
    assert_int_equal(spy_calls("glTexSubImage"), 0);
    assert_ring(&host, 102);
    close_host(&host);
}

TEST(moving_one_vertex_uploads_one_vertex) {
    Host host = open_spied_host(0, true);
    count_draw(&host, NULL);
    count_draw(&host, NULL);
    size_t unchanged = spy_totals.uploaded_bytes;
    OK(picket_mesh_update_range(host.world, host.box, 2, 1, (float[]){-0.5f, 0.5f, -0.6f}, 0));
    count_draw(&host, NULL);
    assert_int_equal(spy_totals.uploaded_bytes, unchanged + sizeof(Vertex));
    assert_ring(&host, 102);
    close_host(&host);
}

TEST(a_gpu_gets_one_blit_of_depth_alone) {
    for (int samples = 0; samples <= 4; samples += 4) {
        Host host = open_spied_host(samples, true);
        // Two more units, which touch, so that the cover is needed.
        for (int i = 0; i < 2; i++)
            OK(picket_entity_move(host.world, add_box(&host, 0, 0),
                                  host_entity(0, (float)i - 3, 2.2f, 0).matrix));
        picket_select_all(host.world);
        count_draw(&host, NULL);
        assert_int_equal(spy_calls("glBlit"), samples ? 2 : 1);
        assert_int_equal(spy_totals.depth_stencil_blits, 0);
        assert_ring(&host, 102);
        close_host(&host);
    }
}

// Adds a unit of each sort of mesh, in a row with gaps of 8 pixels.
static void add_every_sort(const Host *host) {
    const uint8_t texel[4] = {0, 0, 0, 255}, holed[8] = {0, 0, 0, 255};
    const float zeros[24] = {0};
    for (int sort = 0; sort < 6; sort++) {
        PicketMeshOptions box = host_box();
        PicketEntityOptions options = host_entity(0, 1.4f * (float)sort - 3.5f, 2, 0);
        PicketEntity entity = 0;
        box.cutout_pixels = sort % 2 ? holed : texel;
        box.cutout_width = 1 + sort % 2;
        box.cutout_height = 1;
        box.uvs = zeros;
        OK(picket_mesh_create(host->world, &box, &options.mesh));
        if (sort / 2 == 1)
            OK(host_skin_box(host->world, options.mesh));
        if (sort / 2 == 2)
            OK(picket_mesh_set_morph_targets(host->world, options.mesh, (const float *[]){zeros}, 0,
                                             1));
        OK(picket_entity_add(host->world, &options, &entity));
    }
    picket_select_all(host->world);
}

TEST(after_preparing_nothing_is_compiled_for_any_style_width_mesh_or_pass) {
    for (int samples = 0; samples <= 4; samples += 4) {
        Host host = open_spied_host(samples, true);
        OK(picket_outliner_prepare(host.outliner));
        add_every_sort(&host);
        spy_reset();
        for (int round = 0; round < 48; round++) {
            PicketOutlineOptions options = picket_outline_options();
            PicketOutlinePass pass = picket_outline_pass();
            options.style = (PicketStyle)(round % 8 < 6 ? round % 2 : round % 4);
            options.hidden = (PicketHidden)random_below(4);
            options.width = round % 3 ? (float)random_between(0.5, 12) : 1;
            pass.list = random_below(4) ? NULL : &(PicketList){&host.unit, 1};
            pass.merged = !random_below(4);
            pass.keeps_specks = pass.shows_buried = pass.spares_small = random_below(2);
            OK(picket_world_set_clip_space(host.world, random_below(2) ? PICKET_CLIP_REVERSED : 0));
            OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
        }
        assert_int_equal(spy_calls("glCompileShader") + spy_calls("glLinkProgram"), 0);
        close_host(&host);
    }
}

// Gives the host a frame of that size, and a camera that fills it as the usual one does its
// viewport.
static void resize(Host *host, int width, int height, int samples) {
    const GLenum formats[] = {GL_RGBA8, GL_DEPTH24_STENCIL8, GL_RGBA8};
    float view[16], projection[16];
    for (int i = 0; i < 3; i++) {
        host->gl->BindRenderbuffer(GL_RENDERBUFFER, host->renderbuffers[i]);
        host->gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, i < 2 ? samples : 0, formats[i],
                                                 width, height);
    }
    wipe(host);
    host->gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){1});
    host->gl->Viewport(0, 0, width, height);
    host_matrices(false, view, projection);
    OK(picket_camera_set(host->world, view, projection, width, height));
}

TEST(all_widths_share_one_set_of_buffers_of_the_stated_size) {
    enum { WIDTH = 1920, HEIGHT = 1080 };
    for (int samples = 0; samples <= 4; samples += 4) {
        Host host = open_spied_host(samples, true);
        PicketOutlineOptions options = picket_outline_options();
        resize(&host, WIDTH, HEIGHT, samples);
        for (int i = 0; i < 2; i++)
            OK(picket_entity_move(
                host.world, i ? add_box(&host, 0, 0) : host.unit,
                (float[16]){0.1f, [5] = 0.1f, [10] = 0.1f, [12] = 0.2f * (float)i, [15] = 1}));
        picket_select_all(host.world);
        options.style = PICKET_STYLE_GLOW;
        options.width = 1;
        count_draw(&host, &options);
        assert_in_range(spy_totals.render_target_bytes, 1, (samples ? 45 : 18) * WIDTH * HEIGHT);
        spy_reset();
        for (int step = 0; step < 7; step++) {
            options.width = (float)(1 << (step < 6 ? step : 0));
            OK(picket_outliner_draw(host.outliner, &options));
        }
        assert_int_equal(spy_totals.render_target_bytes + (size_t)spy_calls("glLinkProgram"), 0);
        close_host(&host);
    }
}

static Image *read_frame(const Host *host, int width, int height) {
    Image *image = image_create(width, height);
    REQUIRE(image);
    host->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, host->framebuffers[1]);
    host->gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                              GL_NEAREST);
    host->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, host->framebuffers[1]);
    host->gl->ReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, image->pixels);
    wipe(host);
    return image;
}

static void scatter_boxes(const Host *host, const PicketEntity *boxes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mat4 matrix;
        glm_translate_make(matrix,
                           (vec3){(float)random_between(-4.2, 4.2),
                                  (float)random_between(-3.2, 3.2), (float)random_between(-3, 0)});
        glm_rotate(matrix, (float)random_between(0, 3), (vec3){1, 2, 3});
        glm_scale_uni(matrix, (float)random_between(0.1, 1.6));
        OK(picket_entity_move(host->world, boxes[i], (const float *)matrix));
    }
}

// The outliner that has drawn in a larger viewport keeps buffers that hold this one whole.
TEST(windows_and_earlier_widths_leave_no_trace_in_the_picture) {
    enum { WIDTH = 400, HEIGHT = 520, BOXES = 14 };
    for (int samples = 0; samples <= 4; samples += 4) {
        Host host = open_spied_host(samples, samples);
        PicketOutliner *roomy = NULL;
        PicketEntity boxes[BOXES];
        for (int i = 0; i < BOXES; i++) {
            boxes[i] = add_box(&host, 0, 0);
            OK(picket_entity_set_outline_color(host.world, boxes[i],
                                               0x40u << i % 3 * 8 | 0x202020));
        }
        OK(picket_select(host.world, PICKET_SELECT_REPLACE, boxes, BOXES));
        OK(picket_outliner_create(host.world, window_gl_function, &roomy));
        resize(&host, WIDTH + 100, 2 * HEIGHT + 200, samples);
        OK(picket_outliner_draw(roomy, NULL));
        resize(&host, WIDTH, HEIGHT, samples);
        long windows = 0, rounds = 6;
        for (int round = 0; round < rounds; round++) {
            PicketOutlineOptions options = picket_outline_options();
            PicketOutlinePass pass = picket_outline_pass();
            options.style = (PicketStyle)(round % 2);
            options.width = (float)random_between(1, round % 3 ? 4 : 11);
            pass.shows_buried = round >= 4;
            scatter_boxes(&host, boxes, BOXES);
            OK(picket_outliner_draw_pass(roomy, &options, &pass));
            Image *whole = read_frame(&host, WIDTH, HEIGHT);
            spy_reset();
            OK(picket_outliner_draw_pass(host.outliner, &options, &pass));
            windows += spy_calls("glBufferSubData") / TILE_DRAWS;
            Image *pieced = read_frame(&host, WIDTH, HEIGHT);
            int painted = 0, differing = 0;
            for (size_t i = 0; i < image_area(whole); i++) {
                painted += whole->pixels[i].a > 0;
                differing += !colors_near(whole->pixels[i], pieced->pixels[i], 1);
            }
            assert_true(painted > 2000);
            assert_in_range(differing, 0, 0);
            image_release(whole);
            image_release(pieced);
        }
        assert_true(windows > rounds);
        picket_outliner_destroy(roomy);
        close_host(&host);
    }
}

TEST(twelve_units_of_fifteen_parts_take_few_calls_and_fewer_without_restoring) {
    enum { UNITS = 12, PARTS = 15 };
    for (int samples = 0; samples <= 4; samples += 4) {
        Host host = open_spied_host(samples, true);
        PicketEntity units[UNITS];
        for (int part = 0; part < PARTS; part++) {
            PicketMeshOptions box = host_box();
            OK(picket_mesh_create(host.world, &box, &host.box));
            if (part < 6)
                OK(host_skin_box(host.world, host.box));
            for (int i = 0; i < UNITS; i++) {
                int column = i % 6, row = i / 6;
                PicketEntity entity = add_box(&host, 0, 0);
                if (part) {
                    OK(picket_entity_attach(host.world, entity, units[i], -1));
                    continue;
                }
                units[i] = entity;
                OK(picket_entity_move(
                    host.world, entity,
                    host_entity(0, 1.1f * (float)column - 3, 4.0f * (float)row - 2, 0).matrix));
            }
        }
        picket_select_all(host.world);
        count_draw(&host, NULL);
        count_draw(&host, NULL);
        assert_in_range(spy_queries(), 1, 120);
        OK(picket_outliner_set_restoring(host.outliner, false));
        count_draw(&host, NULL);
        assert_in_range(spy_queries(), 1, 12);
        assert_in_range(spy_calls("gl"), 1, 400);
        assert_ring(&host, 102);
        close_host(&host);
    }
}

RUN_TESTS(T(twelve_units_of_fifteen_parts_take_few_calls_and_fewer_without_restoring),
          T(all_widths_share_one_set_of_buffers_of_the_stated_size),
          T(windows_and_earlier_widths_leave_no_trace_in_the_picture),
          T(after_preparing_nothing_is_compiled_for_any_style_width_mesh_or_pass),
          T(a_gpu_gets_one_blit_of_depth_alone),
          T(an_outline_uploads_only_what_it_draws_and_looks_up_no_uniform),
          T(moving_one_vertex_uploads_one_vertex))
