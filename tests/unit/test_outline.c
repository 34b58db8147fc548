// The rings against their definition, worked out by casting rays.
#include "../support/support.h"

#include <string.h>

enum { WIDTH = 200, HEIGHT = 140, GUARD = 40 };
static const Color RING = {255, 255, 0, 255}, BLACK = {0, 0, 0, 255};

typedef struct {
    bool covered[HEIGHT + 2 * GUARD][WIDTH + 2 * GUARD];
} Silhouette;

static Stage *stage_of(const char *entities, const char *floor) {
    write_ring("ring.obj");
    write_holed_texture("holed.png");
    write_text("sheet.obj", "v -1 0 0\nv 1 0 0\nv 0 0.02 0\nv 0 -1 1\nf 1 2 3\nf 1 2 4\n");
    write_json("scene.json",
               "{'settings': {'lighting': false, 'msaa': 0, 'background': '#000000', "
               "'outline.color': '#ffff00'},"
               "'camera': {'position': [0, 0, 6], 'target': [0, 0, 0]}, 'floor': %s, 'entities': "
               "[%s], 'kinds': {"
               "'crate': {'color': '#0000ff'}, 'ring': {'mesh': 'ring.obj', 'color': '#0000ff'},"
               "'sheet': {'mesh': 'sheet.obj', 'color': '#0000ff'}, 'cage': {'texture': "
               "'holed.png', 'color': '#0000ff'}}}",
               floor, entities);
    return stage_with("scene.json", WIDTH, HEIGHT);
}

static void trace(Stage *stage, Slot slot, Silhouette *silhouette) {
    View view = game_layout(&stage->game).views[VIEW_MAIN];
    for (int y = -GUARD; y < HEIGHT + GUARD; y++) {
        for (int x = -GUARD; x < WIDTH + GUARD; x++) {
            Ray ray = view_ray(&view, (Pixel){x + 0.5, y + 0.5});
            silhouette->covered[y + GUARD][x + GUARD] =
                pick_ray_on(game_picker(&stage->game), slot, &ray).slot == slot;
        }
    }
}

static double distance_from(const Silhouette *silhouette, int x, int y, int reach) {
    int best = 2 * GUARD * GUARD;
    for (int dy = -reach; dy <= reach; dy++)
        for (int dx = -reach; dx <= reach; dx++)
            if (silhouette->covered[y + dy + GUARD][x + dx + GUARD])
                best = MIN(best, dx * dx + dy * dy);
    return sqrt(best);
}

static double opacity_by_definition(const OutlineSettings *settings, double distance) {
    double sigmas = (distance - 0.5) / settings->width;
    if (settings->style == OUTLINE_GLOW)
        return distance > 0 && sigmas <= 3 ? exp(-sigmas * sigmas / 2) : 0;
    return distance > 0 ? clamp(settings->width + 1 - distance, 0, 1) : 0;
}

// Red is only ever the ring's. Returns how many pixels have some.
static int assert_ring_is_exact(Stage *stage, Slot slot) {
    static Silhouette silhouette;
    const OutlineSettings *settings = &stage->game.settings.outline;
    trace(stage, slot, &silhouette);
    Image *frame = frame_of(stage);
    int ringed = 0, wrong = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            double wanted = opacity_by_definition(
                settings, distance_from(&silhouette, x, y, outline_reach(settings, 1)));
            wrong += fabs(image_at(frame, x, y).r - 255 * wanted) > 2;
            ringed += wanted > 0;
        }
    }
    // One pixel's centre within rounding of an edge moves a little of the ring.
    assert_in_range(wrong, 0, 8 + ringed / 50);
    image_release(frame);
    return ringed;
}

TEST(a_ring_has_its_exact_width_on_any_mesh_at_any_distance) {
    Stage *stage = stage_of(
        "{'rotation': [20, 30, 0]}, {'kind': 'ring', 'rotation': [40, 10, 0]},"
        "{'kind': 'sheet', 'rotation': [5, 20, 9]}, {'kind': 'cage', 'rotation': [9, 12, 3]}",
        "null");
    const struct {
        const char *style, *width;
        double away;
    } cases[] = {{"crisp", "1", 2},
                 {"crisp", "3", 40},
                 {"crisp", "4.5", 3},
                 {"crisp", "12", 7},
                 {"glow", "3", 1.9}};
    set(stage, "outline.hidden", "same");
    for (Slot slot = 0; slot < 4; slot++) {
        selection_apply(&stage->level.scene, CHANGE_REPLACE, &slot, 1);
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            set(stage, "outline.style", cases[i].style);
            set(stage, "outline.width", cases[i].width);
            look_from(stage, (Vec3){0.1, 0.3 * cases[i].away, cases[i].away}, (Vec3){0, 0, 0});
            assert_true(assert_ring_is_exact(stage, slot) > 30);
        }
    }
}

TEST(a_ring_comes_in_from_out_of_view_and_has_no_streaks_past_the_camera) {
    Stage *stage = stage_of("{'position': [4.4, 0, 0], 'selected': true}, {'position': [0.4, -0.5, "
                            "6], 'scale': [0.3, 0.3, 20]}",
                            "null");
    set(stage, "outline.width", "8");
    assert_true(assert_ring_is_exact(stage, 0) > 30);
    selection_apply(&stage->level.scene, CHANGE_REPLACE, &(Slot){1}, 1);
    assert_true(assert_ring_is_exact(stage, 1) > 500);
}

TEST(one_instance_among_thousands_is_outlined_alone) {
    Stage *stage = stage_of("{'grid': [60, 60, 2]}", "null");
    look_from(stage, (Vec3){0, 40, 9}, (Vec3){0, 0, 0});
    scene_select(&stage->level.scene, 1830, true);
    assert_in_range(assert_ring_is_exact(stage, 1830), 60, 200);
}

// The share of the pixels near the entity that have the colour.
static double share_of_band(Stage *stage, Slot slot, Color color) {
    static Silhouette own;
    trace(stage, slot, &own);

    Image *frame = frame_of(stage);
    int band = 0, colored = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            double distance = distance_from(&own, x, y, 3);
            bool counts = distance > 1 && distance <= 2;
            band += counts;
            colored += counts && colors_near(image_at(frame, x, y), color, 2);
        }
    }
    image_release(frame);
    assert_true(band > 20);
    return (double)colored / band;
}

TEST(a_crate_on_a_selected_platform_keeps_its_ring_and_gets_none_inside) {
    Stage *stage =
        stage_of("{'position': [0, -1, 0], 'scale': [5, 1, 5], 'selected': true},"
                 "{'position': [0, 0, -1], 'rotation': 30, 'selected': true, 'outline': '#00ff00'}",
                 "null");
    look_from(stage, (Vec3){1, 6, 6}, (Vec3){0, 0, 0});
    for (int msaa = 0; msaa < 2; msaa++) {
        set(stage, "msaa", msaa ? "4" : "0");
        assert_near(share_of_band(stage, 1, (Color){0, 255, 0, 255}), 1, 0.01);
        Image *frame = frame_of(stage);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            int x = i % WIDTH, y = i / WIDTH;
            assert_true(game_pick(&stage->game, (Point){x, y}) != 1 || frame->pixels[i].r == 0);
        }
        image_release(frame);
    }
}

TEST(a_unit_is_hidden_by_walls_but_not_by_itself_or_the_floor) {
    Stage *stage = stage_of(
        "{'kind': 'ring', 'position': [0, 0.5, 0], 'rotation': [0, 50, 0], 'selected': true},"
        "{'position': [0, 1, 30], 'scale': [9, 9, 0.1], 'color': '#000000'}",
        "{'size': 30, 'color': '#000000'}");
    for (int msaa = 0; msaa < 2; msaa++) {
        set(stage, "msaa", msaa ? "4" : "0");
        look_from(stage, (Vec3){0, 1, 4}, (Vec3){0, 0.5, 0});
        assert_near(share_of_band(stage, 0, RING), 1, 0.01);
    }
    look_from(stage, (Vec3){0, 1, 33}, (Vec3){0, 0.5, 0});
    stage->game.camera.fov = 8;
    assert_near(share_of_band(stage, 0, (Color){102, 102, 0, 255}), 1, 0.02);
    set(stage, "outline.hidden", "none");
    assert_near(share_of_band(stage, 0, BLACK), 1, 0);
}

TEST(with_msaa_no_floor_shows_between_a_unit_and_its_ring) {
    Stage *stage = stage_of("{'position': [0, 0.5, 0], 'rotation': 25, 'selected': true}",
                            "{'size': 30, 'color': '#00ff00'}");
    static Silhouette silhouette;
    look_from(stage, (Vec3){1, 3, 3}, (Vec3){0, 0.5, 0});
    set(stage, "outline.color", "#ff0000");
    set(stage, "msaa", "4");
    trace(stage, 0, &silhouette);
    Image *frame = frame_of(stage);
    int blended = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (distance_from(&silhouette, i % WIDTH, i / WIDTH, 1) <= 1) {
            assert_int_equal(frame->pixels[i].g, 0);
            blended += frame->pixels[i].r && frame->pixels[i].b;
        }
    }
    assert_true(blended > 50);
    image_release(frame);
}

TEST(the_seam_of_touching_crates_does_not_flicker_in_a_slow_pan) {
    Stage *stage = stage_of("{'grid': [2, 1, 1], 'selected': true}", "null");
    double widths[8];
    stage->game.camera.fov = 20;
    for (int step = 0; step < 40; step++) {
        look_from(stage, (Vec3){1.5 + 0.004 * step, 2, 4}, (Vec3){0.004 * step, 0, 0});
        View view = game_layout(&stage->game).views[VIEW_MAIN];
        Image *frame = frame_of(stage);
        for (int along = 0; along < 8; along++) {
            Pixel seam = view_pixel_of(&view, along < 4 ? (Vec3){0, 0.15 * along - 0.25, 0.5}
                                                        : (Vec3){0, 0.5, 0.1 * along - 0.55});
            double ringed = 0;
            for (int dx = -7; dx <= 7; dx++)
                ringed += image_at(frame, (int)seam.x + dx, (int)seam.y).r / 255.0;
            widths[along] = step ? widths[along] : ringed;
            assert_true(ringed > 2.5);
            assert_near(ringed, widths[along], 1.1); // a slanted ring steps by a pixel
        }
        image_release(frame);
    }
}

static double ring_area(Stage *stage) {
    Image *frame = frame_of(stage);
    double area = 0;
    for (size_t i = 0; i < image_area(frame); i++)
        area += frame->pixels[i].r / 255.0;
    image_release(frame);
    return area;
}

// Head on, the hidden side of one crate is a sliver that comes and goes between the pixels'
// centres.
TEST(nor_does_a_block_of_them_seen_head_on_with_or_without_msaa) {
    Stage *stage = stage_of("{'grid': [2, 2, 1], 'selected': true}", "null");
    for (int msaa = 0; msaa < 2; msaa++) {
        set(stage, "msaa", msaa ? "4" : "0");
        double before = 0;
        for (int step = 0; step < 30; step++) {
            look_from(stage, (Vec3){0.003 + 0.004 * step, 2, 4},
                      (Vec3){0.003 + 0.004 * step, 0, 0});
            double area = ring_area(stage);
            assert_near(area, step ? before : area, 25);
            before = area;
        }
    }
}

TEST(the_widest_frame_has_its_rings) {
    Stage *stage = stage_of("{'selected': true}", "null");
    send(stage, (Event){.type = EVENT_RESIZE, .size = {16384, 40, 1}});
    assert_true(ring_area(stage) > 100);
}

// The buffers are never cleared whole, so this is where something old would show.
TEST(a_frame_does_not_depend_on_the_frames_before_it) {
    write_scatter("scene.json", 24, 3);
    Stage *stage = stage_with("scene.json", 420, 300);
    Renderer *renderer = &stage->display.renderer;
    for (int round = 0; round < 40; round++) {
        set(stage, "msaa", round < 30 ? "0" : "4");
        set(stage, "outline.hidden", round % 8 < 4 ? "dim" : "xray");
        set(stage, "outline.style", round % 10 == 9 ? "classic" : "crisp");
        for (int i = 0; i < 4; i++) {
            scene_select_none(&stage->level.scene);
            for (int count = random_below(5); count; count--)
                scene_select(&stage->level.scene, (Slot)random_below(24), true);
            look_from(stage, vec3_scale(vec3_normalize(random_vec3(-1, 1)), random_between(2, 9)),
                      (Vec3){0, 0, 0});
            image_release(frame_of(stage));
        }
        Image *after_others = frame_of(stage);
        outliner_free(&renderer->outliners[VIEW_MAIN], &renderer->gpu.gl);
        Image *afresh = frame_of(stage);
        assert_true(
            memcmp(after_others->pixels, afresh->pixels, image_area(afresh) * sizeof(Color)) == 0);
        image_release(after_others);
        image_release(afresh);
    }
}

TEST(the_work_follows_the_selected_and_not_the_window) {
    size_t tiles[2];
    for (int i = 0; i < 2; i++) {
        Stage *stage = stage_of("{'selected': true}", "null");
        send(stage, (Event){.type = EVENT_RESIZE, .size = {WIDTH + 1600 * i, HEIGHT, 1}});
        image_release(frame_of(stage));
        image_release(frame_of(stage));
        tiles[i] = stage->display.renderer.outliners[VIEW_MAIN].rings.tiles[TILES_OUTER].list.count;
    }
    assert_in_range(tiles[0], 16, 49);
    assert_int_equal(tiles[1], tiles[0]);
}

TEST(a_closed_two_sided_mesh_keeps_its_ring_where_the_near_plane_cuts_it) {
    Stage *stage = stage_of("{'kind': 'ring', 'selected': true}", "null");
    const Mesh *mesh = scene_mesh_of(&stage->level.scene, 0);
    Vec3 on_it = mesh_corner(mesh, 0, 0), out = vec3_normalize(mesh_normal(mesh, 0));
    for (int i = 0; i < 4; i++) {
        look_from(stage, vec3_along(on_it, out, 0.04 * i), vec3_along((Vec3){0, 1, 1}, out, -1));
        assert_true(assert_ring_is_exact(stage, 0) > 0);
    }
}

RUN_TESTS(T(nor_does_a_block_of_them_seen_head_on_with_or_without_msaa),
          T(the_widest_frame_has_its_rings),
          T(a_ring_has_its_exact_width_on_any_mesh_at_any_distance),
          T(a_ring_comes_in_from_out_of_view_and_has_no_streaks_past_the_camera),
          T(one_instance_among_thousands_is_outlined_alone),
          T(a_crate_on_a_selected_platform_keeps_its_ring_and_gets_none_inside),
          T(a_unit_is_hidden_by_walls_but_not_by_itself_or_the_floor),
          T(with_msaa_no_floor_shows_between_a_unit_and_its_ring),
          T(the_seam_of_touching_crates_does_not_flicker_in_a_slow_pan),
          T(a_frame_does_not_depend_on_the_frames_before_it),
          T(the_work_follows_the_selected_and_not_the_window),
          T(a_closed_two_sided_mesh_keeps_its_ring_where_the_near_plane_cuts_it))
