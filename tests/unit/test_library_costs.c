// What picket.h's outlines ask of the driver: calls, queries, uploads, blits, links and memory.
#include "../support/gl_spy.h"
#include "../support/host_frame.h"

#include <string.h>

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

RUN_TESTS(T(a_gpu_gets_one_blit_of_depth_alone),
          T(an_outline_uploads_only_what_it_draws_and_looks_up_no_uniform),
          T(moving_one_vertex_uploads_one_vertex))
