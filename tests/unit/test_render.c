// The scene as OpenGL really draws it.
#include "../support/allocations.h"
#include "../support/support.h"

#include "files/folders.h"
#include "files/picture_file.h"

static Slot pick_at(Stage *stage, double x, double y) {
    return game_pick(&stage->game, (Point){x, y});
}

// A pixel's centre within rounding of an edge may go to either side.
static bool is_on_an_edge(Stage *stage, int x, int y, Slot drawn) {
    for (int i = 0; i < 4; i++)
        if (pick_at(stage, x + (i & 1 ? 0.02 : -0.02), y + (i & 2 ? 0.02 : -0.02)) == drawn)
            return true;
    return false;
}

// Returns how many pixels show an entity.
static int assert_picks_are_pixels(Stage *stage) {
    Image *frame = frame_of(stage);
    int shown = 0, on_edges = 0;
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++) {
            Slot drawn = slot_of_color(image_at(frame, x, y)), picked = pick_at(stage, x, y);
            shown += drawn != NO_SLOT;
            on_edges += drawn != picked;
            if (drawn != picked && !is_on_an_edge(stage, x, y, drawn))
                fail_msg("%d %d shows %d and picks %d", x, y, (int)drawn, (int)picked);
        }
    }
    assert_in_range(on_edges, 0, 3 + shown / 200);
    image_release(frame);
    return shown;
}

TEST(every_pixel_picks_what_it_shows) {
    write_scatter("scene.json", 600, 16);
    Stage *stage = stage_with("scene.json", 240, 160);
    // From among them, where the near plane cuts; from above; and from where cubes are impostors.
    const Vec3 places[] = {{0.3, 0.2, 1}, {3, 0.4, -2},  {0, 12, 0},
                           {9, 14, 20},   {-20, 30, 35}, {60, 90, 70}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        look_from(stage, places[i], (Vec3){0, 0, 0});
        assert_true(assert_picks_are_pixels(stage) > 500);
    }
}

TEST(so_does_every_pixel_of_a_shaped_view) {
    write_scatter("scene.json", 200, 9);
    Stage *stage = stage_with("scene.json", 241, 163);
    look_from(stage, (Vec3){1, 3, 2}, (Vec3){0, 0, -3});
    set(stage, "view.shape", "circle");
    assert_true(assert_picks_are_pixels(stage) > 5000);
    set(stage, "view.shape", "frame");
    assert_true(assert_picks_are_pixels(stage) > 5000);
}

TEST(so_does_every_pixel_of_the_mirror) {
    write_scatter("scene.json", 200, 9);
    Stage *stage = stage_with("scene.json", 480, 320);
    look_from(stage, (Vec3){1, 3, 2}, (Vec3){0, 0, -3});
    set(stage, "mirror", "on");
    Image *frame = frame_of(stage);
    Region inside = game_layout(&stage->game).views[VIEW_MIRROR].region;
    inside.rect = rect_grown(inside.rect, -2); // clear of the rim
    int shown = 0;
    for (int y = inside.rect.top; y < inside.rect.bottom; y++) {
        for (int x = inside.rect.left; x < inside.rect.right; x++) {
            Slot drawn = slot_of_color(image_at(frame, x, y));
            shown += drawn != NO_SLOT;
            assert_true(!region_has(&inside, (Pixel){x + 0.5, y + 0.5}) ||
                        drawn == pick_at(stage, x, y) || is_on_an_edge(stage, x, y, drawn));
        }
    }
    assert_true(shown > 2000);
    image_release(frame);
}

TEST(depth_holds_with_something_near_and_something_very_far) {
    write_json(
        "scene.json",
        "{'settings': {'lighting': false, 'msaa': 0, 'background': '#000000'}, 'kinds': {'cube': "
        "{}},"
        "'camera': {'position': [0, 24000, 16800], 'target': [0, 0, 0], 'fov': 1},"
        "'floor': {'size': 900, 'color': '#0200ff'}, 'entities': ["
        "{'kind': 'cube', 'position': [0, 0.5, 0], 'scale': [200, 1, 200], 'color': '#0000ff'},"
        "{'kind': 'cube', 'position': [0.002, 23999.75, 16799.825], 'scale': 0.001, 'color': "
        "'#0100ff'}]}");
    Stage *stage = stage_with("scene.json", 200, 120);
    Image *frame = frame_of(stage);
    assert_true(stage->display.renderer.scene_passes[VIEW_MAIN].gpu_view.logarithmic);
    for (int x = 80; x < 120; x++)
        assert_int_equal(slot_of_color(image_at(frame, x, 65)), 0);
    image_release(frame);
}

TEST(far_from_the_origin_picks_and_pixels_still_agree) {
    write_json("scene.json", "{'settings': {'lighting': false, 'msaa': 0, 'background': "
                             "'#000000'}, 'floor': null, 'kinds': {'cube': {}},"
                             "'entities': [{'kind': 'cube', 'position': [999990, 0, -999990], "
                             "'rotation': 33, 'color': '#0000ff'}]}");
    assert_true(assert_picks_are_pixels(stage_with("scene.json", 200, 120)) > 2000);
}

// At one place on screen, as an impostor and, with MSAA, as triangles.
TEST(a_impostor_is_textured_and_lit_as_the_cube_is) {
    Image *quarters = image_create(64, 64);
    Error error;
    REQUIRE(quarters);
    for (int i = 0; i < 64 * 64; i++)
        quarters->pixels[i] = (Color){i % 64 < 32 ? 255 : 40, i < 32 * 64 ? 255 : 40, 128, 255};
    REQUIRE(image_save(quarters, "quarters.png", REPLACE_ANYTHING, &error));
    image_release(quarters);
    write_json("scene.json", "{'floor': null, 'kinds': {'a': {'texture': 'quarters.png'}}, "
                             "'entities': [{'kind': 'a', 'scale': [-1, 1, 1]}]}");
    Stage *stage = stage_with("scene.json", 300, 300);
    for (int side = 0; side < 6; side++) {
        float eye[3] = {1, 2, 3};
        eye[side % 3] = side < 3 ? 23 : -23;
        look_from(stage, vec3_from(eye), (Vec3){0, 0, 0});
        set(stage, "msaa", "0");
        Image *impostor = frame_of(stage);
        set(stage, "msaa", "4");
        Image *triangles = frame_of(stage);
        View view = game_layout(&stage->game).views[VIEW_MAIN];
        for (int corner = 0; corner < 4; corner++) {
            float point[3];
            point[side % 3] = side < 3 ? 0.5f : -0.5f;
            point[(side + 1) % 3] = corner & 1 ? 0.25f : -0.25f;
            point[(side + 2) % 3] = corner & 2 ? 0.25f : -0.25f;
            Pixel at = view_pixel_of(&view, vec3_from(point));
            assert_true(colors_near(image_at(impostor, (int)at.x, (int)at.y),
                                    image_at(triangles, (int)at.x, (int)at.y), 3));
        }
        image_release(impostor);
        image_release(triangles);
    }
}

static void draw(Stage *stage) {
    Error error;
    if (!stage_draw(stage, &error))
        fail_msg("%s", error.message);
}

TEST(a_steady_frame_allocates_and_uploads_nothing_and_a_move_little) {
    write_json("scene.json",
               "{'settings': {'hud': true, 'minimap': true, 'shadows': true, 'msaa': 0},"
               "'entities': [{'position': [0, 0.5, 0], 'grid': [60, 60, 2]}, {'selected': true}]}");
    Stage *stage = stage_with("scene.json", 320, 200);
    const GpuContext *gpu = &stage->display.renderer.gpu;
    send(stage, (Event){.type = EVENT_MOVE, .point = {160, 100}});
    draw(stage);
    long allocations = allocations_made;
    uint64_t uploaded = gpu->uploaded_bytes;
    draw(stage);
    assert_int_equal(allocations_made, allocations);
    assert_int_equal(gpu->uploaded_bytes, uploaded);

    Transform turned = transform_turned(&stage->level.scene.transforms[70], 1e-4);
    scene_move(&stage->level.scene, 70, &turned);
    draw(stage);
    assert_in_range(gpu->uploaded_bytes - uploaded, 1, 3600 * sizeof(Transform) / 4);
}

TEST(an_entity_in_a_later_layer_of_the_textures_is_drawn_and_moved) {
    write_json("scene.json",
               "{'settings': {'lighting': false, 'msaa': 0}, 'floor': null, 'kinds': {'a': {}},"
               "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0]}, 'entities': ["
               "{'kind': 'a', 'position': [0, 0, 900], 'grid': [600, 450, 1]}, {'kind': 'a', "
               "'color': '#123456'}]}");
    Stage *stage = stage_with("scene.json", 60, 40);
    for (int x = 30; x < 50; x += 15) {
        Image *frame = frame_of(stage);
        assert_true(colors_near(image_at(frame, x, 20), (Color){0x12, 0x34, 0x56, 255}, 0));
        image_release(frame);
        Transform moved = transform_compose((Vec3){1.5, 0, 0}, (Vec3){0, 0, 0}, (Vec3){1, 1, 1});
        scene_move(&stage->level.scene, 600 * 450, &moved);
    }
}

static bool is_shaded(const Stage *stage, const View *view, double x, double y) {
    Ray visibility = view_ray(view, (Pixel){x + 0.5, y + 0.5});
    Hit hit = pick_ray(&stage->game.picker, &visibility);
    if (hit.slot == NO_SLOT)
        return false;
    Ray to_sun = {vec3_along(visibility.origin, visibility.direction, hit.distance - 1e-6),
                  vec3_scale(sun_direction(&stage->game.settings), -1), INFINITY};
    return pick_ray(&stage->game.picker, &to_sun).slot != NO_SLOT;
}

// Returns the pixels in shadow.
static int assert_shadows_are_where_rays_are_blocked(Stage *stage) {
    set(stage, "shadows", "off");
    Image *lit = frame_of(stage);
    set(stage, "shadows", "on");
    Image *shaded = frame_of(stage);
    View view = game_layout(&stage->game).views[VIEW_MAIN];
    int dark = 0, wrong = 0;
    for (int y = 0; y < lit->height; y++) {
        for (int x = 0; x < lit->width; x++) {
            bool darker = !colors_near(image_at(lit, x, y), image_at(shaded, x, y), 2),
                 explained = false;
            for (int i = 0; i < 4 && !explained; i++)
                explained = is_shaded(stage, &view, x + (i & 1 ? 0.1 : -0.1),
                                      y + (i & 2 ? 0.1 : -0.1)) == darker;
            // On a face that the sun barely reaches, a shadow changes nothing.
            wrong += !explained && (darker || pick_at(stage, x, y) == stage->level.floor);
            dark += darker;
        }
    }
    assert_in_range(wrong, 0, 3);
    image_release(lit);
    image_release(shaded);
    return dark;
}

TEST(shadows_are_right_for_open_mirrored_and_unseen_casters_and_from_inside) {
    write_ring("ring.obj");
    write_text(
        "fan.obj",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv -1 0 -1\nf 1 2 3\nf 1 3 4\nf 1 3 5\nf 1 4 2\n");
    write_json(
        "scene.json",
        "{'settings': {'msaa': 0}, 'floor': {'size': 40}, 'kinds': {'cube': {}, 'ring': {'mesh': "
        "'ring.obj'},"
        "'fan': {'mesh': 'fan.obj'}}, 'entities': [{'kind': 'cube', 'position': [0, 0.5, 0], "
        "'grid': [2, 1, 1]},"
        "{'kind': 'cube', 'position': [1, 2, 1], 'scale': [-1, 0.2, 1], 'rotation': 20},"
        "{'kind': 'ring', 'position': [-2, 1.5, 1], 'rotation': [50, 20, 0], 'scale': [1, -1, 1]},"
        "{'kind': 'fan', 'position': [3, 1, 0], 'rotation': [10, 40, 70], 'grid': [2, 2, 0.7]},"
        "{'kind': 'cube', 'position': [6, 10, 9], 'scale': [2, 0.2, 2]}]}");
    Stage *stage = stage_with("scene.json", 240, 160);
    const Vec3 places[] = {{0, 6, 9}, {-7, 3, -4}, {2, 2, 5}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        look_from(stage, places[i], (Vec3){0, 0, 1});
        assert_true(assert_shadows_are_where_rays_are_blocked(stage) > 500);
    }
}

TEST(every_pixel_of_a_soldier_picks_him_in_any_pose_and_through_a_fade) {
    Error error;
    char *soldier = path_bundled("models/soldier.glb", &error);
    write_json(
        "scene.json",
        "{'settings': {'lighting': false, 'msaa': 0, 'background': '#000000'}, 'floor': null,"
        "'kinds': {'a': {'mesh': '%s', 'clips': {'idle': 'idle', 'walk': 'walk'}}}, 'entities': ["
        "{'kind': 'a', 'color': '#0000ff'}, {'kind': 'a', 'color': '#0100ff', 'position': [0.5, 0, "
        "0.4], 'scale': [-1, 1, 1]},"
        "{'kind': 'a', 'color': '#0200ff', 'position': [-0.4, 0, 0.5], 'rotation': 100}]}",
        soldier);
    free(soldier);
    Stage *stage = stage_with("scene.json", 120, 120);
    Scene *scene = &stage->level.scene;
    scene->meshes.items[scene->entities[0].mesh]->has_vertex_colors =
        false; // to show the slot alone
    for (int round = 0; round < 12; round++) {
        game_advance(&stage->game, (uint64_t)random_below(500));
        animator_set_walking(stage->level.animator, scene, (Slot)round % 3, round % 2);
        game_advance(&stage->game, (uint64_t)random_below(FADE_TICKS));
        look_from(stage, vec3_along((Vec3){0, 1, 0}, vec3_normalize(random_vec3(-1, 1)), 3),
                  (Vec3){0, 1, 0});
        assert_true(assert_picks_are_pixels(stage) > 1000);
    }
}

TEST(the_help_shows_the_keys_of_every_action) {
    write_json("scene.json", "{'floor': null, 'settings': {'hud': true, 'msaa': 0}}");
    Stage *stage = stage_with("scene.json", 700, 440);
    stage->game.show_help = true;
    Image *usual = frame_of(stage);
    for (Action action = ACTION_FORWARD; action < ACTION_COUNT; action++) {
        // Groups and views show as their first and last keys.
        if ((action > ACTION_GROUP_1 && action < ACTION_GROUP_0) ||
            (action > ACTION_VIEW_1 && action < ACTION_VIEW_4))
            continue;
        stage->game.settings.bindings = bindings_default();
        set(stage, action_info(action)->setting, "pause");
        Image *changed = frame_of(stage);
        assert_memory_not_equal(usual->pixels, changed->pixels, image_area(usual) * sizeof(Color));
        image_release(changed);
    }
    image_release(usual);
}

TEST(a_change_is_drawn_even_after_the_journal_has_overflowed) {
    write_json("scene.json",
               "{'settings': {'lighting': false, 'msaa': 0}, 'floor': null, 'kinds': {'a': {}},"
               "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0]}, 'entities': ["
               "{'kind': 'a', 'position': [0, 0, 0]}, {'kind': 'a', 'position': [0, 0, 90], "
               "'grid': [10, 10, 2]}]}");
    Stage *stage = stage_with("scene.json", 60, 40);
    Scene *scene = &stage->level.scene;
    const Color color = {18, 52, 86, 255};
    draw(stage);
    scene_paint(scene, 0, (Paint){.color = color});
    for (uint32_t i = 0; i < scene->journal_size; i++)
        scene_note_change(scene, scene->count - 1);
    Image *frame = frame_of(stage);
    assert_true(colors_near(image_at(frame, 30, 20), color, 1));
    image_release(frame);
}

RUN_TESTS(T(an_entity_in_a_later_layer_of_the_textures_is_drawn_and_moved),
          T(every_pixel_picks_what_it_shows), T(so_does_every_pixel_of_a_shaped_view),
          T(so_does_every_pixel_of_the_mirror),
          T(depth_holds_with_something_near_and_something_very_far),
          T(far_from_the_origin_picks_and_pixels_still_agree),
          T(a_impostor_is_textured_and_lit_as_the_cube_is),
          T(a_steady_frame_allocates_and_uploads_nothing_and_a_move_little),
          T(shadows_are_right_for_open_mirrored_and_unseen_casters_and_from_inside),
          T(every_pixel_of_a_soldier_picks_him_in_any_pose_and_through_a_fade),
          T(the_help_shows_the_keys_of_every_action),
          T(a_change_is_drawn_even_after_the_journal_has_overflowed))
