// Levels of detail against the full model, in the frames that they give.
#include "../support/support.h"

#include <stdio.h>

enum { WIDTH = 240, HEIGHT = 200 };
static const Color BACK = {255, 0, 255, 255};

static Stage *stage_of(const char *kind, const char *entity) {
    write_json("scene.json",
               "{'settings': {'msaa': 0, 'background': '#ff00ff', 'hover': false}, 'floor': null,"
               "'kinds': {'k': {%s}}, 'entities': [{'kind': 'k', %s}]}",
               kind, entity);
    Stage *stage = stage_with("scene.json", WIDTH, HEIGHT);
    set(stage, "detail", "1");
    return stage;
}

static Stage *stage_of_soldier(const char *entity) {
    char kind[600];
    snprintf(kind, sizeof kind, "'mesh': '%s/data/models/soldier.glb'", getenv("PROJECT"));
    return stage_of(kind, entity);
}

static double triangles_each(const Stage *stage) {
    const DrawList *list = &stage->display.renderer.scene_passes[VIEW_MAIN].units;
    double sum = 0;
    for (size_t i = 0; i < list->batches.count; i++)
        sum += (double)list->batches.items[i].count * list->batches.items[i].drawn->triangle_count;
    return sum / (double)list->instances.count;
}

// The pixels of `a` that have no like within a pixel in `b`.
static int count_strays(const Image *a, const Image *b, int levels) {
    int strays = 0;
    for (int y = 1; y < HEIGHT - 1; y++) {
        for (int x = 1; x < WIDTH - 1; x++) {
            Color own = image_at(a, x, y);
            bool found = false;
            for (int i = 0; i < 9; i++) {
                Color other = image_at(b, x + i % 3 - 1, y + i / 3 - 1);
                found |= colors_near(own, BACK, 0) == colors_near(other, BACK, 0) &&
                         colors_near(own, other, levels);
            }
            strays += !found && !colors_near(own, BACK, 0);
        }
    }
    return strays;
}

static void assert_like_full(Stage *stage, int levels, int most_strays) {
    set(stage, "detail", "0");
    Image *full = frame_of(stage);
    set(stage, "detail", "1");
    Image *less = frame_of(stage);
    assert_in_range(count_strays(full, less, levels), 0, most_strays);
    assert_in_range(count_strays(less, full, levels), 0, most_strays);
    image_release(full);
    image_release(less);
}

TEST(a_soldier_strays_by_a_pixel_in_any_pose_and_has_fewer_triangles_further_off) {
    Stage *stage = stage_of_soldier("'clip': 'walk'");
    double before = INFINITY;
    for (int away = 3; away < 30; away *= 2) {
        look_from(stage, (Vec3){0.5 * away, 0.6 * away, away}, (Vec3){0, 1, 0});
        game_advance(&stage->game, (uint64_t)random_below(60));
        assert_like_full(stage, 255, 8); // his aerial is thinner than a pixel, and shows by chance
        assert_true(triangles_each(stage) < before);
        before = triangles_each(stage);
    }
    assert_true(before < 600);
}

// Flat, and so free to simplify but for its colours; with a rod on it as thick as a pixel.
static void write_painted_sheet(void) {
    enum { SIDE = 40, AROUND = 12 };
    FILE *file = fopen("sheet.obj", "w");
    REQUIRE(file);
    for (int y = 0; y <= SIDE; y++)
        for (int x = 0; x <= SIDE; x++)
            fprintf(file, "v %f %f 0 %d %d 0\n", x * 0.05 - 1, y * 0.05 - 2, x / 10 % 2,
                    y / 14 % 2);
    for (int i = 0; i < SIDE * SIDE; i++) {
        int first = i / SIDE * (SIDE + 1) + i % SIDE + 1;
        fprintf(file, "f %d %d %d %d\n", first, first + 1, first + SIDE + 2, first + SIDE + 1);
    }
    for (int ring = 0; ring < 20; ring++)
        for (int i = 0; i < AROUND; i++)
            fprintf(file, "v %f %f %f 0 0 1\n", 0.03 * cos(2 * PI * i / AROUND), ring * 0.1,
                    0.03 * sin(2 * PI * i / AROUND));
    for (int i = 0, base = (SIDE + 1) * (SIDE + 1) + 1; i < 19 * AROUND; i++) {
        int next = i - i % AROUND + (i + 1) % AROUND;
        fprintf(file, "f %d %d %d %d\n", base + i, base + i + AROUND, base + next + AROUND,
                base + next);
    }
    fclose(file);
}

TEST(colours_on_a_flat_surface_and_a_thin_rod_survive) {
    write_painted_sheet();
    Stage *stage = stage_of("'mesh': 'sheet.obj'", "'position': [0, 0, 0]");
    look_from(stage, (Vec3){0, 0, 10}, (Vec3){0, 0, 0});
    assert_like_full(stage, 128, 60);
    assert_true(triangles_each(stage) < 1500);
    Image *frame = frame_of(stage);
    for (int y = HEIGHT / 2 - 43; y < HEIGHT / 2; y++)
        assert_true(image_at(frame, WIDTH / 2, y).r < 9 || image_at(frame, WIDTH / 2 - 1, y).r < 9);
    image_release(frame);
}

TEST(a_ring_hugs_what_is_drawn_and_its_draws_do_not_follow_the_detail) {
    Stage *stage = stage_of_soldier("'clip': 'walk', 'grid': [1, 3, 6], 'selected': true");
    look_from(stage, (Vec3){6, 5, 14}, (Vec3){0, 1, 0});
    set(stage, "detail", "0");
    image_release(frame_of(stage));
    unsigned draws = stage->display.renderer.outline_draws;
    set(stage, "detail", "6");
    Image *ringed = frame_of(stage);
    assert_int_equal(stage->display.renderer.outline_draws, draws);
    scene_select_none(&stage->level.scene);
    Image *plain = frame_of(stage);
    for (int i = 1; i < WIDTH * HEIGHT; i++) {
        bool is_body = !colors_near(plain->pixels[i], BACK, 0);
        if (is_body)
            assert_true(colors_near(plain->pixels[i], ringed->pixels[i], 0));
        else if (!colors_near(plain->pixels[i - 1], BACK, 0))
            assert_true(colors_near(ringed->pixels[i], stage->game.settings.outline.color, 0));
    }
    image_release(ringed);
    image_release(plain);
}

TEST(a_frame_is_the_same_whichever_levels_were_made_before_it) {
    Image *frames[2];
    for (int i = 0; i < 2; i++) {
        Stage *stage = stage_of_soldier("'clip': 'walk'");
        look_from(stage, (Vec3){0, 5, 9}, (Vec3){0, 1, 0});
        if (i)
            image_release(frame_of(stage));
        look_from(stage, (Vec3){0, 9, 18}, (Vec3){0, 1, 0});
        frames[i] = frame_of(stage);
    }
    assert_memory_equal(frames[0]->pixels, frames[1]->pixels, sizeof(Color) * WIDTH * HEIGHT);
    image_release(frames[0]);
    image_release(frames[1]);
}

TEST(in_play_a_finer_level_stands_in_until_the_wanted_one_is_made) {
    Stage *stage = stage_of_soldier("'clip': 'walk'");
    look_from(stage, (Vec3){0, 3, 6}, (Vec3){0, 1, 0});
    image_release(frame_of(stage));
    double near = triangles_each(stage);
    LodSelector *lod_selector = &stage->display.renderer.lod_selector;
    lod_selector->is_live = true;
    look_from(stage, (Vec3){0, 15, 30}, (Vec3){0, 1, 0});
    image_release(frame_of(stage));
    assert_true(triangles_each(stage) <= near);
    lod_worker_collect(&lod_selector->worker, INFINITY);
    image_release(frame_of(stage));
    assert_true(triangles_each(stage) < near / 3);
    lod_selector->is_live = false;
}

TEST(a_shadow_volume_is_made_once_for_each_pose_and_turn_wherever_it_goes) {
    Stage *stage = stage_of_soldier("'clip': 'walk', 'phase': 3, 'grid': [3, 3, 2]");
    Scene *scene = &stage->level.scene;
    const VolumeStore *store = &stage->display.renderer.shadows.store;
    set(stage, "detail", "0");
    set(stage, "shadows", "on");
    image_release(frame_of(stage));
    assert_int_equal(store->volumes_made, 1);
    Transform moved = scene->transforms[4];
    moved.rows[0][3] += 0.5f;
    scene_move(scene, 4, &moved);
    look_from(stage, (Vec3){3, 6, 9}, (Vec3){0, 0, 0});
    image_release(frame_of(stage));
    assert_int_equal(store->volumes_made, 1);
    moved = transform_turned(&moved, 1);
    scene_move(scene, 4, &moved);
    image_release(frame_of(stage));
    assert_int_equal(store->volumes_made, 2);
    game_advance(&stage->game, 1);
    image_release(frame_of(stage));
    assert_int_equal(store->volumes_made, 4);
}

static double ring_triangles(double scale, double distance) {
    Stage *stage = stage_of("'mesh': 'ring.obj'",
                            line_format("'position': [0, 0, 0], 'scale': %f", scale).text);
    look_from(stage, (Vec3){0, 0, distance}, (Vec3){0, 0, 0});
    image_release(frame_of(stage));
    return triangles_each(stage);
}

TEST(the_lod_depends_on_the_size_on_screen_whatever_the_scale) {
    write_ring("ring.obj");
    double near = ring_triangles(1, 4), far = ring_triangles(1, 64);
    assert_true(far < near);
    assert_near(ring_triangles(16, 64), near, 0);
    assert_near(ring_triangles(1.0 / 16, 4), far, 0);
}

static double count_covered(Stage *stage, const char *detail) {
    set(stage, "detail", detail);
    Image *frame = frame_of(stage);
    int covered = 0;
    for (size_t i = 0; i < image_area(frame); i++)
        covered += !colors_near(frame->pixels[i], BACK, 0);
    image_release(frame);
    return covered;
}

TEST(a_distant_army_covers_its_pixels_with_few_triangles_but_in_version_2) {
    Stage *stage = stage_of_soldier("'clip': 'walk', 'rotation': 30, 'grid': [24, 24, 1.37]");
    for (int away = 30; away <= 120; away *= 2) {
        look_from(stage, (Vec3){0.3 * away, away, away}, (Vec3){0, 0, 0});
        double whole = count_covered(stage, "0");
        assert_near(count_covered(stage, "1") / whole, 1, 0.1);
        assert_near(count_covered(stage, "8") / whole, 1, 0.1);
        assert_true(triangles_each(stage) < 400);
    }
    Error error;
    stage_use_rules(stage, rules_of_version(2, &error));
    assert_true(stage_load(stage, "scene.json", &error));
    look_from(stage, (Vec3){18, 60, 60}, (Vec3){0, 0, 0});
    assert_true(count_covered(stage, "1") < 0.7 * count_covered(stage, "0"));
}

RUN_TESTS(T(a_soldier_strays_by_a_pixel_in_any_pose_and_has_fewer_triangles_further_off),
          T(colours_on_a_flat_surface_and_a_thin_rod_survive),
          T(a_ring_hugs_what_is_drawn_and_its_draws_do_not_follow_the_detail),
          T(a_frame_is_the_same_whichever_levels_were_made_before_it),
          T(in_play_a_finer_level_stands_in_until_the_wanted_one_is_made),
          T(a_shadow_volume_is_made_once_for_each_pose_and_turn_wherever_it_goes),
          T(the_lod_depends_on_the_size_on_screen_whatever_the_scale),
          T(a_distant_army_covers_its_pixels_with_few_triangles_but_in_version_2))
