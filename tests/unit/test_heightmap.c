#include "../support/hills.h"
#include "../support/support.h"

#include "core/pick/heightmap_ray.h"
#include "files/picture_file.h"

enum { WIDTH = 200, HEIGHT = 140 };

static double tilted(double x, double z) {
    return 0.5 + 0.001 * x + 0.4 * z;
}

static double rolling(double x, double z) {
    return 0.5 + 0.3 * sin(5 * x) * cos(4 * z + 1) + 0.05 * sin(23 * x + 17 * z);
}

static Stage *stage_on(int columns, int rows, double (*share)(double x, double z),
                       const char *entities) {
    write_hills("hills.png", columns, rows, share);
    write_json("scene.json",
               "{'version': 2, 'settings': {'msaa': 0, 'background': '#ff00ff', 'outline.color': "
               "'#ffff00'},"
               "'floor': {'size': [30, 20], 'y': 1, 'heightmap': 'hills.png', 'height': 6, "
               "'color': '#808080'},"
               "'camera': {'position': [4, 14, 22], 'target': [0, 3, 0]}, 'entities': [%s]}",
               entities);
    return stage_with("scene.json", WIDTH, HEIGHT);
}

TEST(sixteen_bits_give_no_terraces_and_each_copy_stands_on_the_ground) {
    Stage *stage = stage_on(65, 33, tilted, "{'position': [1, -2], 'grid': [9, 3, 1.5]}");
    for (Slot slot = 0; slot < 27; slot++) {
        Vec3 place = transform_position(&stage->level.scene.transforms[slot]);
        assert_near(place.y, 1.5 + 6 * tilted(place.x / 15, place.z / 10), 2e-4);
    }
}

TEST(a_height_is_where_a_ray_meets_the_floor) {
    Stage *stage = stage_on(14, 9, rolling, "");
    for (int i = 0; i < 500; i++) {
        Ray down = {{random_between(-15, 15), 20, random_between(-10, 10)}, {0, -1, 0}, INFINITY};
        assert_near(20 - pick_ray(game_picker(&stage->game), &down).distance,
                    level_height_at(&stage->level, down.origin.x, down.origin.z), 1e-4);
    }
}

static bool shows_floor(Stage *stage, int x, int y) {
    return game_pick(&stage->game, (Point){x, y}) == stage->level.floor;
}

TEST(hills_of_any_size_are_drawn_where_they_are_picked_with_no_cracks) {
    const int sizes[][2] = {{2, 2}, {129, 129}, {100, 37}, {65, 200}};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        Stage *stage = stage_on(sizes[i / 2][0], sizes[i / 2][1], rolling, "");
        set(stage, "detail", i % 2 ? "1" : "0");
        Image *frame = frame_of(stage);
        int wrong = 0;
        for (int y = 1; y < HEIGHT - 1; y++) {
            for (int x = 1; x < WIDTH - 1; x++) {
                bool is_drawn = image_at(frame, x, y).g > 0;
                if (is_drawn == shows_floor(stage, x, y))
                    continue;
                wrong++;
                assert_true(is_drawn == shows_floor(stage, x, y - 1) ||
                            is_drawn == shows_floor(stage, x, y + 1) ||
                            is_drawn == shows_floor(stage, x - 1, y) ||
                            is_drawn == shows_floor(stage, x + 1, y));
            }
        }
        assert_true(i % 2 || wrong < 4);
        assert_true(i != 3 ||
                    stage->display.renderer.terrain.views[VIEW_MAIN].surface->triangle_count <
                        10000);
        image_release(frame);
    }
}

static double ridge(double x, double z) {
    return exp(-40 * z * z) + 0 * x;
}

static Color color_at(Stage *stage, Vec3 place) {
    Pixel at = view_pixel_of(&(View[]){game_layout(&stage->game).views[VIEW_MAIN]}[0], place);
    Image *frame = frame_of(stage);
    Color color = image_at(frame, (int)at.x, (int)at.y);
    image_release(frame);
    return color;
}

TEST(a_hill_casts_a_shadow_and_hides_a_ring) {
    Stage *stage = stage_on(65, 65, ridge, "{'position': [0, -5], 'selected': true}");
    set(stage, "light.direction", "0,-1,1");
    Color lit = color_at(stage, (Vec3){3, 1, 5});
    set(stage, "shadows", "on");
    assert_true(color_at(stage, (Vec3){3, 1, 5}).g < lit.g - 15 &&
                color_at(stage, (Vec3){3, 1, 8}).g >= lit.g - 2);
    for (int i = 0; i < 2; i++) {
        set(stage, "outline.hidden", i ? "none" : "same");
        Image *frame = frame_of(stage);
        int ringed = 0;
        for (size_t p = 0; p < image_area(frame); p++)
            ringed += colors_near(frame->pixels[p], (Color){255, 255, 0, 255}, 3);
        assert_int_equal(ringed > 0, !i);
        image_release(frame);
    }
}

static double inclined_plane(double x, double z) {
    return 0.5 + 0.2 * x + 0.25 * z;
}

TEST(vertex_normals_are_perpendicular_to_the_slope_on_an_oblong_floor) {
    Stage *stage = stage_on(7, 12, inclined_plane, "");
    // The floor is 30 by 20, and its heights span 6.
    Vec3 wanted = vec3_normalize((Vec3){-6 * 0.2 / 15, 1, -6 * 0.25 / 10});
    for (int i = 0; i < 7 * 12; i++) {
        Vertex vertex = heightmap_vertex(&stage->level.heightmap, i % 7, i / 7);
        assert_near(vec3_length(vec3_sub(vec3_from(vertex.normal), wanted)), 0, 1e-3);
    }
}

TEST(a_coloured_heightmap_counts_red_green_and_blue_alike) {
    const Color corners[] = {
        {255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 0, 255}};
    Image *image = image_create(2, 2);
    Error error;
    REQUIRE(image);
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        image->pixels[i] = corners[i];
    REQUIRE(image_save(image, "colours.png", REPLACE_NOTHING, &error));
    image_release(image);
    write_json("scene.json", "{'version': 2, 'entities': [{}], "
                             "'floor': {'size': 20, 'heightmap': 'colours.png', 'height': 6}}");
    Stage *stage = stage_with("scene.json", WIDTH, HEIGHT);
    for (int i = 0; i < 4; i++)
        assert_near(level_height_at(&stage->level, i % 2 ? 10 : -10, i / 2 ? 10 : -10),
                    i == 3 ? 4 : 2, 1e-4);
}

TEST(a_ray_from_anywhere_finds_what_trying_every_triangle_finds) {
    const int sizes[][2] = {{2, 2}, {5, 6}, {33, 33}, {50, 11}};
    int hits = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        Stage *stage = stage_on(sizes[i][0], sizes[i][1], rolling, "");
        for (int round = 0; round < 300; round++) {
            Vec3 from = random_vec3(-20, 20), to = random_vec3(-8, 8);
            Ray ray = {from, vec3_normalize(vec3_sub(to, from)), INFINITY}, local = ray;
            local.origin.y -= stage->level.heightmap.y;
            ShearedRay sheared = ray_shear(&local);
            double nearest = INFINITY;
            for (int index = 0; index < 2 * (sizes[i][0] - 1) * (sizes[i][1] - 1); index++) {
                Triangle triangle = heightmap_triangle(&stage->level.heightmap, (uint32_t)index);
                TriangleHit hit;
                if (triangle_meets_ray(&triangle, &sheared, &hit) && hit.front && hit.distance >= 0)
                    nearest = lesser(nearest, hit.distance);
            }
            Hit hit = pick_ray(game_picker(&stage->game), &ray);
            assert_int_equal(hit.slot != NO_SLOT, isfinite(nearest));
            if (hit.slot != NO_SLOT)
                assert_near(hit.distance, nearest, 1e-9);
            hits += hit.slot != NO_SLOT;
        }
    }
    assert_true(hits > 200);
}

RUN_TESTS(T(sixteen_bits_give_no_terraces_and_each_copy_stands_on_the_ground),
          T(a_height_is_where_a_ray_meets_the_floor),
          T(hills_of_any_size_are_drawn_where_they_are_picked_with_no_cracks),
          T(a_hill_casts_a_shadow_and_hides_a_ring),
          T(vertex_normals_are_perpendicular_to_the_slope_on_an_oblong_floor),
          T(a_coloured_heightmap_counts_red_green_and_blue_alike),
          T(a_ray_from_anywhere_finds_what_trying_every_triangle_finds))
