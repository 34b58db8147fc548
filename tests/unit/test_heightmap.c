#include "../support/hills.h"
#include "../support/support.h"

#include "core/pick/heightmap_ray.h"
#include "files/output_file.h"
#include "files/picture_file.h"
#include "files/scene_file.h"

#include <string.h>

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
        const Transform *transform = &stage->level.scene.transforms[slot];
        Vec3 foot = transform_point(transform, (Vec3){0, -0.5, 0});
        assert_near(foot.y, 1 + 6 * tilted(foot.x / 15, foot.z / 10), 2e-4);
        // It leans, so that a corner is on the slope too.
        Vec3 corner = transform_point(transform, (Vec3){0.5, -0.5, 0.5});
        assert_near(corner.y, 1 + 6 * tilted(corner.x / 15, corner.z / 10), 1e-3);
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

static Level loaded;
static Error refusal;
static Text warnings;

static void keep_warning(void *context, const char *message) {
    (void)context;
    text_printf(&warnings, "%s\n", message);
}

// Takes over `bytes`.
static void save(const char *path, Text *bytes) {
    REQUIRE(file_write(path, bytes->bytes, bytes->length, REPLACE_ANYTHING, &refusal));
    text_free(bytes);
}

static bool load_hills(const char *heightmap, const char *more) {
    Assets assets = {.listener.warning = keep_warning};
    level_free(&loaded);
    text_clear(&warnings);
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 20, 'heightmap': '%s', 'height': 6}, %s}",
               heightmap, more ? more : "'camera': {'position': [0, 30, 30]}");
    bool is_loaded = level_load(&loaded, "scene.json", &(PreviewOptions){0}, &assets, &refusal);
    assets_forget(&assets);
    return is_loaded;
}

TEST(raw_files_in_either_byte_order_and_deep_pgm_give_the_same_hills) {
    enum { SIDE = 129, TEXT = 0, BYTES, LOW_FIRST, HIGH_FIRST };
    const struct {
        const char *path, *header;
        int form, white;
    } files[] = {{"a.r16", "", LOW_FIRST, 65535},
                 {"b.RAW", "", HIGH_FIRST, 65535},
                 {"c.raw", "", BYTES, 255},
                 {"d.pgm", "P5\n# a tool\n129 129\n65535\n", HIGH_FIRST, 65535},
                 {"e.pgm", "P2 129 129 4095\n", TEXT, 4095}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Text bytes = {0};
        text_add(&bytes, files[i].header);
        for (int at = 0; at < SIDE * SIDE; at++) {
            int row = at / SIDE;
            long grey = lround(files[i].white * rolling(at % SIDE / 64.0 - 1, row / 64.0 - 1));
            const uint8_t either[] = {(uint8_t)grey, (uint8_t)(grey >> 8), (uint8_t)grey};
            if (files[i].form == TEXT)
                text_printf(&bytes, "%ld\n", grey);
            else
                text_add_bytes(&bytes, either + (files[i].form == HIGH_FIRST),
                               files[i].form == BYTES ? 1 : 2);
        }
        save(files[i].path, &bytes);
        assert_true(load_hills(files[i].path, NULL));
        assert_near(level_height_at(&loaded, 5, -2.5), 6 * rolling(0.5, -0.25),
                    4.0 / files[i].white);
        assert_string_equal(text_string(&warnings), "");
    }
}

// A grey TIFF of 2 by 2 samples, unless its header claims another side.
static void write_tiff(const char *path, uint32_t side, uint32_t bits, uint32_t format) {
    enum { ENTRIES = 8, LONG = 4, FIRST_SAMPLE = 14 + 12 * ENTRIES };
    const uint32_t entries[ENTRIES][2] = {{256, side},     {257, side},         {258, bits},
                                          {262, 1},        {273, FIRST_SAMPLE}, {278, side},
                                          {279, bits / 2}, {339, format}};
    Text bytes = {0};
    text_add_bytes(&bytes, (uint16_t[]){0x4949, 42, 8, 0, ENTRIES}, 10);
    for (int i = 0; i < ENTRIES; i++)
        text_add_bytes(&bytes, (uint32_t[]){entries[i][0] | LONG << 16, 1, entries[i][1]}, 12);
    text_add_bytes(&bytes, (uint32_t[]){0, 0xFFFF, 0xFFFF, 0, 0}, 20);
    save(path, &bytes);
}

static void write_zeros(const char *path, size_t count) {
    Text bytes = {.bytes = calloc(count, 1), .length = count};
    save(path, &bytes);
}

TEST(a_heightmap_that_cannot_be_read_whole_says_what_to_export) {
    write_tiff("deep.tif", 2, 16, 1);
    assert_true(load_hills("deep.tif", NULL));
    assert_has(text_string(&warnings), "deep.tif: only 8 of its 16 bits are read");
    write_tiff("float.tif", 2, 32, 3);
    write_tiff("vast.tif", 8193, 16, 1);
    write_text("vast.pgm", "P5 4098 4097 65535\n");
    write_text("short.pgm", "P5 4097 4097 65535\nabc");
    write_zeros("oblong.r16", 2ul * 30 * 20);
    write_zeros("float.raw", 4ul * 33 * 33);
    const char *cases[][2] = {
        {"float.tif", "32-bit floats; export the heights as a 16-bit grey PNG"},
        {"vast.tif", "8193 by 8193, past the limit of 4,097 by 4,097"},
        {"vast.pgm", "past the limit of 4,097 by 4,097"},
        {"short.pgm", "cut off"},
        {"oblong.r16", "1200 bytes are not a square"},
        {"float.raw", "33 by 33 samples of 32 bits"},
        {"gone.r16", "No such file"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(load_hills(cases[i][0], NULL));
        assert_has(refusal.message, cases[i][0]);
        assert_has(refusal.message, cases[i][1]);
    }
}

static double faint(double x, double z) {
    return 0.01 + 0.005 * x + 0 * z;
}

TEST(flat_hills_misplaced_units_and_a_camera_underground_are_warned_of) {
    write_hills("faint.png", 9, 9, faint);
    write_hills("hills.png", 9, 9, tilted);
    assert_true(load_hills("faint.png", NULL));
    assert_has(text_string(&warnings), "nearly flat: its heightmap spans 1% of black to white");
    assert_true(load_hills(
        "hills.png",
        "'camera': {'position': [0, 2, 5]}, 'entities': [{'name': 'fine', 'position': [0, 0]},"
        "{'name': 'sunk', 'position': [0, 0.5, 0], 'grid': [3, 1, 2]}, {'name': 'far', 'position': "
        "[11, 0]},"
        "{'name': 'rock', 'position': [30, 0, 0], 'selectable': false}]"));
    assert_has(text_string(&warnings), "scene.json: 'sunk-0' and 2 more are buried");
    assert_has(text_string(&warnings), "'far' is off the floor");
    assert_has(text_string(&warnings),
               "the camera is underground: it is at a height of 2, and the ground there at 4.2");
    for (int version = 2; version <= 3; version++) {
        Stage *stage = stage_with("yard", WIDTH, HEIGHT);
        stage_use_rules(stage, rules_of_version(version, &refusal));
        assert_true(stage_load(stage, "scene.json", &refusal));
        assert_int_equal(strstr(stage->notice.text, "underground") != NULL, version == 3);
    }
    level_free(&loaded);
    text_free(&warnings);
}

TEST(a_raw_file_of_another_shape_or_type_is_warned_of) {
    const struct {
        int columns, rows, sea_level;
        const char *path, *warning;
    } files[] = {{128, 64, 0, "bytes.raw", "read as 128 by 128, looks like noise"},
                 {256, 64, 0, "oblong.r16", "read as 128 by 128, looks like noise"},
                 {129, 129, 15000, "signed.r16", "as signed samples do"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Text bytes = {0};
        for (int row = 0; row < files[i].rows; row++) {
            for (int column = 0; column < files[i].columns; column++) {
                uint16_t grey = (uint16_t)(lround(30000 * rolling(column / 90.0, row / 64.0)) -
                                           files[i].sea_level);
                text_add_bytes(&bytes, (uint8_t[]){(uint8_t)grey, (uint8_t)(grey >> 8)}, 2);
            }
        }
        save(files[i].path, &bytes);
        assert_true(load_hills(files[i].path, NULL));
        assert_has(text_string(&warnings), files[i].warning);
    }
}

TEST(a_camera_that_the_scene_leaves_to_picket_starts_above_the_hills) {
    write_hills("ridge.png", 33, 33, ridge);
    assert_true(load_hills("ridge.png", "'entities': [{'position': [0, -3]}]"));
    assert_string_equal(text_string(&warnings), "");
    for (int clears_hills = 0; clears_hills < 2; clears_hills++) {
        Vec3 eye = level_first_camera(&loaded, 1.5, clears_hills).position;
        assert_int_equal(eye.y > level_height_at(&loaded, eye.x, eye.z), clears_hills);
    }
    level_free(&loaded);
    text_free(&warnings);
}

RUN_TESTS(T(sixteen_bits_give_no_terraces_and_each_copy_stands_on_the_ground),
          T(a_height_is_where_a_ray_meets_the_floor),
          T(hills_of_any_size_are_drawn_where_they_are_picked_with_no_cracks),
          T(a_hill_casts_a_shadow_and_hides_a_ring),
          T(vertex_normals_are_perpendicular_to_the_slope_on_an_oblong_floor),
          T(a_coloured_heightmap_counts_red_green_and_blue_alike),
          T(a_ray_from_anywhere_finds_what_trying_every_triangle_finds),
          T(raw_files_in_either_byte_order_and_deep_pgm_give_the_same_hills),
          T(a_heightmap_that_cannot_be_read_whole_says_what_to_export),
          T(flat_hills_misplaced_units_and_a_camera_underground_are_warned_of),
          T(a_raw_file_of_another_shape_or_type_is_warned_of),
          T(a_camera_that_the_scene_leaves_to_picket_starts_above_the_hills))
