// Rings and clicks where units are small, many, or behind one another.
#include "../support/support.h"

#include <string.h>

enum { WIDTH = 200, HEIGHT = 140 };
static const Color RING = {255, 255, 0, 255}, BODY = {0, 0, 255, 255};

static Stage *stage_of(const char *entities) {
    write_ring("ring.obj");
    write_json("scene.json",
               "{'settings': {'lighting': false, 'msaa': 0, 'background': '#000000', 'hover': "
               "false, 'outline.color': '#ffff00'}, 'floor': null, 'entities': [%s],"
               "'camera': {'position': [0, 0, 6], 'target': [0, 0, 0]}, 'kinds': {"
               "'crate': {'color': '#0000ff'}, 'ring': {'mesh': 'ring.obj', 'color': '#0000ff'}}}",
               entities);
    return stage_with("scene.json", WIDTH, HEIGHT);
}

static int count_of(Stage *stage, Color color) {
    Image *frame = frame_of(stage);
    int count = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        count += colors_near(frame->pixels[i], color, 3);
    image_release(frame);
    return count;
}

TEST(a_merged_ring_paints_on_none_of_the_selected) {
    for (int i = 0; i < 4; i++) {
        Stage *stage =
            stage_of("{'position': [-0.6, -0.2, -0.6]}, {}, {'position': [0.6, 0.2, 0.6]}");
        set(stage, "msaa", i % 2 ? "4" : "0");
        set(stage, "outline.style", i / 2 ? "glow" : "crisp");
        int body = count_of(stage, BODY);
        scene_select_all(&stage->level.scene);
        assert_true(count_of(stage, BODY) < body - 100);
        set(stage, "outline.group", "merged");
        assert_int_equal(count_of(stage, BODY), body);
        assert_true(i / 2 || count_of(stage, RING) > 400);
    }
}

static GLuint triangles_drawn(Stage *stage) {
    image_release(frame_of(stage));
    const Gl *gl = &stage->display.renderer.gpu.gl;
    GLuint query = 0, count = 0;
    gl->GenQueries(1, &query);
    gl->BeginQuery(GL_PRIMITIVES_GENERATED, query);
    image_release(frame_of(stage));
    gl->EndQuery(GL_PRIMITIVES_GENERATED);
    gl->GetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    gl->DeleteQueries(1, &query);
    return count;
}

TEST(rings_of_units_that_touch_draw_each_triangle_once) {
    Stage *stage = stage_of("{'kind': 'ring', 'rotation': [90, 0, 0], 'grid': [400, 1, 0.004]}");
    GLuint plain = triangles_drawn(stage);
    scene_select_all(&stage->level.scene);
    assert_in_range(triangles_drawn(stage), 2 * plain, 2.2 * plain);
    assert_true(stage->display.renderer.outliners[VIEW_MAIN].rings.touching);
}

TEST(one_pass_rings_a_stack_as_two_did) {
    for (int i = 0; i < 6; i++) {
        Stage *stage = stage_of("{'grid': [3, 2, 1], 'selected': true, 'position': [0, -1, 0]},"
                                "{'position': [0.3, -0.1, 0], 'scale': 0.8, 'selected': true}");
        set(stage, "msaa", i % 2 ? "4" : "0");
        look_from(stage, (Vec3){random_between(-4, 4), random_between(3, 5), 5}, (Vec3){0, -1, 0});
        Image *once = frame_of(stage);
        stage->game.settings.behavior.overlap_rules =
            (OverlapRules){.draws_cover_separately = true};
        Image *twice = frame_of(stage);
        int ring = 0, differing = 0;
        for (int p = 0; p < WIDTH * HEIGHT; p++) {
            ring += colors_near(twice->pixels[p], RING, 3);
            differing += !colors_near(once->pixels[p], twice->pixels[p], 128);
        }
        assert_in_range(differing, 0, i % 2 ? ring / 12 : ring / 100);
        image_release(once);
        image_release(twice);
    }
}

TEST(a_distant_crowd_keeps_its_pixels_and_a_near_one_its_own_rings) {
    for (int i = 0; i < 4; i++) {
        Stage *stage = stage_of(i / 2 ? "{'grid': [20, 10, 2]}"
                                      : "{'kind': 'ring', 'scale': 0.6, 'grid': [20, 10, 2]}");
        set(stage, "msaa", i % 2 ? "4" : "0");
        look_from(stage, (Vec3){0, 20, 30}, (Vec3){0, 0, 0});
        int body = count_of(stage, BODY);
        scene_select_all(&stage->level.scene);
        assert_int_equal(count_of(stage, BODY), body);
        assert_true(count_of(stage, RING) > 800);
        set(stage, "outline.width", "1");
        assert_true(count_of(stage, BODY) < body);
    }
}

static void assert_same_within(const Image *a, const Image *b, int reach) {
    for (int y = HEIGHT / 2 - reach; y < HEIGHT / 2 + reach; y++)
        for (int x = WIDTH / 2 - reach; x < WIDTH / 2 + reach; x++)
            assert_true(colors_near(image_at(a, x, y), image_at(b, x, y), 2));
}

TEST(a_unit_shows_alike_behind_others_whether_or_not_they_are_selected) {
    static const char *const modes[] = {"dim", "same", "none", "xray"};
    for (int i = 0; i < 8; i++) {
        Stage *stage = stage_of(
            "{'kind': 'ring', 'position': [0, 0, -6], 'scale': 0.5, 'selected': true},"
            "{'position': [0, 0, -2], 'scale': 2.2}, {'position': [0, 0, 1], 'scale': 2.5}");
        set(stage, "outline.hidden", modes[i / 2]);
        set(stage, "msaa", i % 2 ? "4" : "0");
        Image *alone = frame_of(stage);
        scene_select(&stage->level.scene, 2, true);
        Image *behind = frame_of(stage);
        assert_same_within(alone, behind, 40);
        scene_select(&stage->level.scene, 1, true);
        Image *third = frame_of(stage);
        if (i / 2 < 3)
            assert_same_within(alone, third, 20);
        assert_int_equal(stage->display.renderer.outliners[VIEW_MAIN].layers[2].gathered.count, 1);
        image_release(alone);
        image_release(behind);
        image_release(third);
    }
}

static void click_at(Stage *stage, double x, double y) {
    send(stage, (Event){.type = EVENT_MOVE, .point = {x, y}});
    send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_LEFT});
    send(stage, (Event){.type = EVENT_BUTTON_UP, .button = BUTTON_LEFT});
}

TEST(a_speck_or_a_thread_is_clicked_and_keeps_its_ring_through_a_pan) {
    for (int i = 0; i < 24; i++) {
        Stage *stage = stage_of(i % 4 < 2 ? "{'scale': 0.005}" : "{'scale': [0.005, 1, 0.005]}");
        double x = random_between(-0.03, 0.03);
        set(stage, "msaa", i % 2 ? "4" : "0");
        look_from(stage, (Vec3){x, x, 6}, (Vec3){x, x, 0});
        assert_true(game_find(&stage->game, 0).shows);
        click_at(stage, WIDTH / 2.0 + 7, HEIGHT / 2.0);
        assert_int_equal(stage->level.scene.selected_count, 0);
        click_at(stage, WIDTH / 2.0 + 2, HEIGHT / 2.0);
        assert_int_equal(stage->level.scene.selected_count, 1);
        assert_true(count_of(stage, RING) > (i % 4 < 2 ? 12 : 130));
    }
}

TEST(a_speck_behind_a_wall_is_not_clicked_and_is_dim) {
    Stage *stage = stage_of(
        "{'scale': 0.005, 'selected': true}, {'position': [0, 0, 2], 'selectable': false}");
    click_at(stage, WIDTH / 2.0, HEIGHT / 2.0);
    assert_int_equal(stage->level.scene.selected_count, 1);
    Transform far = stage->level.scene.transforms[1], close = far;
    close.rows[2][3] = 0.51f;
    scene_move(&stage->level.scene, 1, &close);
    assert_false(game_find(&stage->game, 0).shows);
    scene_move(&stage->level.scene, 1, &far);
    assert_true(count_of(stage, RING) == 0 && count_of(stage, (Color){102, 102, 153, 255}) > 12);
}

RUN_TESTS(T(a_merged_ring_paints_on_none_of_the_selected),
          T(rings_of_units_that_touch_draw_each_triangle_once),
          T(one_pass_rings_a_stack_as_two_did),
          T(a_distant_crowd_keeps_its_pixels_and_a_near_one_its_own_rings),
          T(a_unit_shows_alike_behind_others_whether_or_not_they_are_selected),
          T(a_speck_or_a_thread_is_clicked_and_keeps_its_ring_through_a_pan),
          T(a_speck_behind_a_wall_is_not_clicked_and_is_dim))
