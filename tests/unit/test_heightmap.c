#include "../support/hills.h"
#include "../support/support.h"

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

RUN_TESTS(T(sixteen_bits_give_no_terraces_and_each_copy_stands_on_the_ground),
          T(a_height_is_where_a_ray_meets_the_floor))
