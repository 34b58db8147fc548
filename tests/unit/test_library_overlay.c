// picket.h's overlay, beside rings worked out from picks, and beside an overlay that starts afresh.
#include "../support/allocations.h"
#include "../support/mixed_units.h"
#include "../support/overlay.h"
#include "../support/sprites.h"

#include <limits.h>
#include <string.h>

static Shown shown, fresh;

static void open_overlay(Shown *host, PicketWorld *world) {
    *host = (Shown){0};
    OK(picket_overlay_create(world, &host->overlay));
}

static void close_overlay(PicketWorld *world) {
    picket_overlay_destroy(shown.overlay);
    picket_world_destroy(world);
}

enum {
    MARGIN = 32,
    COVER_WIDTH = HOST_WIDTH + 2 * MARGIN,
    COVER_HEIGHT = HOST_HEIGHT + 2 * MARGIN
};

// The manual's opacity, at the distance of the nearest covered pixel.
static int wanted_alpha(bool cover[COVER_HEIGHT][COVER_WIDTH], int x, int y,
                        const PicketOutlineOptions *options) {
    int least = 2 * MARGIN * MARGIN,
        reach = (int)ceil(options->style == PICKET_STYLE_GLOW ? 3 * options->width + 0.5
                                                              : options->width);
    for (int dy = -reach; dy <= reach; dy++)
        for (int dx = -reach; dx <= reach; dx++)
            least = cover[MARGIN + y + dy][MARGIN + x + dx] ? MIN(least, dx * dx + dy * dy) : least;
    double sigmas = (sqrt(least) - 0.5) / options->width;
    if (!least || (options->style == PICKET_STYLE_GLOW && sigmas > 3))
        return 0;
    return (int)lround(255 * (options->style == PICKET_STYLE_GLOW
                                  ? exp(-sigmas * sigmas / 2)
                                  : clamp(options->width + 1 - sqrt(least), 0, 1)));
}

TEST(a_ring_is_at_exactly_its_distance_from_a_sprites_texels_under_any_matrix) {
    static bool cover[COVER_HEIGHT][COVER_WIDTH];
    PicketWorld *world = NULL;
    PicketMesh frames[SHEET_FRAMES];
    Sprite sprite = {0};
    int painted = 0;
    OK(picket_world_create(&world));
    sprites_create(world, frames);
    open_overlay(&shown, world);
    // The image has twice the camera's points.
    OK(picket_camera_set_2d(world, 0, 0, 0.5f, HOST_WIDTH / 2, HOST_HEIGHT / 2));
    for (int round = 0; round < 60; round++) {
        PicketOutlineOptions options = picket_outline_options();
        options.style = round % 3 ? PICKET_STYLE_CRISP : PICKET_STYLE_GLOW;
        options.width = (float)random_between(0.3, round % 3 ? 8 : 2.5);
        sprite_shuffle(world, frames, &sprite, true);
        picket_select_all(world);
        shown_draw(&shown, &options, NULL);
        for (int y = 0; y < COVER_HEIGHT; y++)
            for (int x = 0; x < COVER_WIDTH; x++)
                cover[y][x] = sprite_covers(&sprite, x - MARGIN + 0.5, y - MARGIN + 0.5);
        for (int i = 0; i < HOST_WIDTH * HOST_HEIGHT; i++) {
            assert_int_equal(shown.texture[i].a,
                             wanted_alpha(cover, i % HOST_WIDTH, i / HOST_WIDTH, &options));
            painted += shown.texture[i].a && shown.texture[i].g == 210;
        }
    }
    assert_true(painted > 10000);
    close_overlay(world);
}

// A pick's ray and the rasteriser's fixed point differ only where an edge all but meets a pixel's
// centre.
TEST(a_thin_ring_lies_just_outside_the_pixels_that_pick_its_unit_even_through_the_near_plane) {
    static bool cover[COVER_HEIGHT][COVER_WIDTH];
    MixedUnits crowd = mixed_units_create();
    PicketOutlineOptions options = picket_outline_options();
    PicketQuery alone = picket_query();
    int painted = 0, wrong = 0;
    options.width = 1;
    options.hidden = PICKET_HIDDEN_SAME;
    alone.layers = 2;
    open_overlay(&shown, crowd.world);
    for (int round = 0; round < 4 * MIXED_UNITS; round++) {
        PicketEntity unit = crowd.units[round % MIXED_UNITS];
        OK(host_set_camera(crowd.world, round % 5));
        mixed_units_shuffle_unit(&crowd, round % MIXED_UNITS, round < 2 * MIXED_UNITS ? 3 : 12);
        OK(picket_select(crowd.world, PICKET_SELECT_REPLACE, &unit, 1));
        shown_draw(&shown, &options, NULL);
        OK(picket_entity_set_layers(crowd.world, unit, 2));
        for (int i = 0; i < HOST_WIDTH * HOST_HEIGHT; i++) {
            int x = i % HOST_WIDTH, y = i / HOST_WIDTH;
            PicketContact contact;
            OK(picket_query_point(crowd.world, &alone, (float)x, (float)y, 0, &contact));
            cover[MARGIN + y][MARGIN + x] = contact.entity;
        }
        OK(picket_entity_set_layers(crowd.world, unit, 1));
        for (int y = 1; y < HOST_HEIGHT - 1; y++) {
            for (int x = 1; x < HOST_WIDTH - 1; x++) {
                painted += shown_at(&shown, x, y).a > 0;
                wrong += shown_at(&shown, x, y).a != wanted_alpha(cover, x, y, &options);
            }
        }
    }
    assert_true(painted > 8000);
    assert_in_range(wrong, 0, painted / 100);
    close_overlay(crowd.world);
}

// Gives up to three draws, which differ with `variant`.
static void draw_several(Shown *host, const MixedUnits *crowd, int variant) {
    shown_begin(host, HOST_WIDTH + variant / 8, HOST_HEIGHT);
    for (int i = 0; i < variant % 4; i++) {
        PicketOutlineOptions options = picket_outline_options();
        PicketOutlinePass pass = picket_outline_pass();
        options.style = i == 1 ? PICKET_STYLE_GLOW : PICKET_STYLE_CRISP;
        options.hidden = variant & 4 ? PICKET_HIDDEN_XRAY : PICKET_HIDDEN_DIM;
        options.width = 2;
        pass.list = i ? &(PicketList){crowd->units + 3 * i, 2} : NULL;
        pass.shows_buried = pass.spares_small = pass.keeps_specks = variant & 4;
        OK(picket_overlay_draw(host->overlay, &options, &pass));
    }
    shown_end(host);
}

static void change_something(MixedUnits *crowd) {
    int unit = random_below(MIXED_UNITS);
    PicketEntity id = crowd->units[unit];
    float corner[3];
    vec3_store(random_vec3(-0.8, 0.8), corner);
    switch (random_below(8)) {
    case 0: OK(picket_select(crowd->world, PICKET_SELECT_TOGGLE, &id, 1)); break;
    case 1:
        OK(picket_entity_set_outline_color(crowd->world, id, (uint32_t)random_below(1 << 24)));
        break;
    case 2: OK(picket_entity_set_visible(crowd->world, id, random_below(3))); break;
    case 3:
        OK(picket_mesh_update_range(crowd->world, crowd->meshes[unit % CROWD_MESHES], 1, 1, corner,
                                    0));
        break;
    case 4: OK(host_set_camera(crowd->world, random_below(4))); break;
    default: mixed_units_shuffle_unit(crowd, unit, 1.6);
    }
}

TEST(after_any_changes_the_image_is_that_of_a_new_overlay) {
    MixedUnits crowd = mixed_units_create();
    int variant = 1, partial = 0, rounds = 400;
    mixed_units_shuffle(&crowd, 1.6, true);
    OK(host_set_camera(crowd.world, true));
    open_overlay(&shown, crowd.world);
    for (int round = 0; round < rounds; round++) {
        variant = random_below(6) ? variant : random_below(10);
        change_something(&crowd);
        if (!random_below(10)) {
            shown_begin(&shown, HOST_WIDTH + variant / 8, HOST_HEIGHT);
            OK(picket_overlay_draw(shown.overlay, NULL, NULL));
        }
        draw_several(&shown, &crowd, variant);
        open_overlay(&fresh, crowd.world);
        draw_several(&fresh, &crowd, variant);
        assert_memory_equal(shown.texture, fresh.texture,
                            sizeof(Color) * (size_t)shown.width * HOST_HEIGHT);
        partial += shown.copied > 0 && shown.copied < HOST_WIDTH * HOST_HEIGHT / 2;
        picket_overlay_destroy(fresh.overlay);
    }
    assert_true(partial > rounds / 20);
    close_overlay(crowd.world);
}

static PicketEntity add_at(PicketWorld *world, PicketMesh mesh, float x, float y) {
    PicketEntityOptions options = host_entity(mesh, x, y, 0);
    PicketEntity entity = 0;
    OK(picket_entity_add(world, &options, &entity));
    return entity;
}

static PicketWorld *open_boxes(PicketEntity boxes[3]) {
    PicketWorld *world = NULL;
    PicketMeshOptions options = host_box();
    PicketMesh box = 0;
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &options, &box));
    OK(host_set_camera(world, false));
    for (int i = 0; i < 3; i++)
        boxes[i] = add_at(world, box, 3 * (float)i - 3, 0);
    OK(picket_select(world, PICKET_SELECT_ADD, boxes, 2));
    open_overlay(&shown, world);
    return world;
}

static bool picks_at(PicketWorld *world, int x, int y) {
    PicketHit hit;
    OK(picket_pick_point(world, (float)x, (float)y, 0, &hit));
    return hit.entity != 0;
}

TEST(a_centre_on_a_texels_edge_goes_to_the_texel_right_of_it_or_below_for_picks_and_rings) {
    enum { MIDDLE = HOST_HEIGHT - 20 };
    PicketWorld *world = NULL;
    PicketMesh frames[SHEET_FRAMES];
    OK(picket_world_create(&world));
    sprites_create(world, frames);
    Sprite sprite = {add_at(world, frames[0], 0, 0), .matrix = {[5] = 1, [15] = 1}};
    picket_select_all(world);
    open_overlay(&shown, world);
    PicketOutlineOptions options = picket_outline_options();
    options.width = 1;
    for (int round = 0; round < 12; round++) {
        float zoom = round % 2 ? 1.5f : 1;
        sprite.matrix[0] = round % 4 < 2 ? 1 : -1;
        sprite.matrix[13] = (float)round + (round % 2 ? 0 : 0.5f);
        sprite.matrix[12] = sprite.matrix[13] + (round % 4 < 2 ? 0.0f : FRAME_SIDE);
        OK(picket_entity_move(world, sprite.id, sprite.matrix));
        OK(picket_camera_set_2d(world, 0, 0, zoom, HOST_WIDTH, HOST_HEIGHT));
        shown_draw(&shown, &options, NULL);
        for (int i = 0; i < MIDDLE * MIDDLE; i++) {
            int x = 1 + i % MIDDLE, y = 1 + i / MIDDLE;
            bool covers = sprite_covers(&sprite, (x + 0.501) / zoom, (y + 0.501) / zoom),
                 adjoins = picks_at(world, x - 1, y) || picks_at(world, x + 1, y) ||
                           picks_at(world, x, y - 1) || picks_at(world, x, y + 1);
            assert_int_equal(picks_at(world, x, y), covers);
            assert_int_equal(shown_at(&shown, x, y).a == 255, adjoins && !covers);
        }
    }
    close_overlay(world);
}

// Three colours blend to other bytes in another order.
TEST(the_order_of_a_list_does_not_change_the_image) {
    MixedUnits crowd = mixed_units_create();
    PicketEntity reversed[MIXED_UNITS];
    PicketOutlineOptions options = picket_outline_options();
    PicketOutlinePass pass = picket_outline_pass();
    options.style = PICKET_STYLE_GLOW;
    options.width = 6;
    for (int i = 0; i < MIXED_UNITS; i++)
        reversed[i] = crowd.units[MIXED_UNITS - 1 - i];
    mixed_units_shuffle(&crowd, 1.6, true);
    OK(host_set_camera(crowd.world, true));
    open_overlay(&shown, crowd.world);
    open_overlay(&fresh, crowd.world);
    pass.list = &(PicketList){crowd.units, MIXED_UNITS};
    shown_draw(&shown, &options, &pass);
    pass.list = &(PicketList){reversed, MIXED_UNITS};
    shown_draw(&fresh, &options, &pass);
    assert_memory_equal(shown.texture, fresh.texture, sizeof(Color) * HOST_WIDTH * HOST_HEIGHT);
    picket_overlay_destroy(fresh.overlay);
    close_overlay(crowd.world);
}

// A unit of two sprites keeps a draw from using stamps, so one is given a twin that changes
// nothing.
TEST(stamped_sprites_have_the_rings_that_the_mask_would_give) {
    enum { SPRITES = 9, PIXELS = HOST_WIDTH * HOST_HEIGHT };
    PicketWorld *world = NULL;
    PicketMesh frames[SHEET_FRAMES];
    Sprite sprites[SPRITES] = {0};
    int painted = 0, differing = 0;
    OK(picket_world_create(&world));
    sprites_create(world, frames);
    OK(picket_camera_set_2d(world, 0, 0, 1, HOST_WIDTH, HOST_HEIGHT));
    PicketEntity first = add_at(world, frames[0], 30, 20), twin = add_at(world, frames[0], 30, 20);
    OK(picket_entity_set_owner(world, twin, first));
    OK(picket_entity_set_order(world, first, -100));
    OK(picket_entity_set_order(world, twin, -100));
    open_overlay(&shown, world);
    PicketOutlineOptions options = picket_outline_options();
    for (int round = 0; round < 120; round++) {
        bool has_occluders = round >= 60;
        if (round % 6 == 0) {
            options.style = random_below(2) ? PICKET_STYLE_GLOW : PICKET_STYLE_CRISP;
            options.width = (float)random_between(0.5, 4);
            options.hidden = (PicketHidden)random_below(4);
        }
        for (int i = 0; i < SPRITES; i++)
            if (round == 0 || i == round % SPRITES)
                sprite_shuffle(world, frames, &sprites[i], true);
        picket_select_all(world);
        OK(picket_select(world, PICKET_SELECT_REMOVE, &sprites[0].id, has_occluders));
        OK(picket_entity_set_visible(world, twin, false));
        shown_draw(&shown, &options, NULL);
        open_overlay(&fresh, world);
        shown_draw(&fresh, &options, NULL);
        assert_memory_equal(shown.texture, fresh.texture, PIXELS * sizeof(Color));
        OK(picket_entity_set_visible(world, twin, true));
        shown_draw(&fresh, &options, NULL);
        for (int i = 0; i < PIXELS; i++) {
            painted += shown.texture[i].a > 0;
            differing += memcmp(&shown.texture[i], &fresh.texture[i], sizeof(Color)) != 0;
        }
        // At an occluder's edge, a covered sprite's ring may show in place of a dimmed one.
        assert_in_range(differing, 0, has_occluders ? painted / 1000 : 0);
        picket_overlay_destroy(fresh.overlay);
    }
    assert_true(painted > 100000);
    close_overlay(world);
}

TEST(only_the_surroundings_of_what_has_changed_are_to_be_copied) {
    PicketEntity boxes[3];
    PicketWorld *world = open_boxes(boxes);
    shown_draw(&shown, NULL, NULL);
    assert_int_equal(shown.copied, HOST_WIDTH * HOST_HEIGHT);
    for (int i = 0; i < 3; i++) {
        shown_draw(&shown, NULL, NULL);
        assert_int_equal(shown.copied, 0);
        OK(picket_entity_move(world, boxes[i],
                              host_entity(0, 3 * (float)i - 3, i ? 0.1f : 0, 0).matrix));
        shown_draw(&shown, NULL, NULL);
        assert_in_range(shown.copied, i == 1, i == 1 ? 48 * 48 : 0);
    }
    close_overlay(world);
}

TEST(a_later_draw_goes_over_an_earlier_one_in_straight_alpha) {
    PicketEntity boxes[3];
    PicketWorld *world = open_boxes(boxes);
    PicketOutlineOptions options = picket_outline_options();
    shown_begin(&shown, HOST_WIDTH, HOST_HEIGHT);
    for (int i = 0; i < 2; i++) {
        options.color = i ? 0x0000FF : 0xFF0000;
        options.width = i ? 1.5f : 2.5f;
        OK(picket_overlay_draw(shown.overlay, &options, NULL));
    }
    shown_end(&shown);
    const Color wanted[] = {{0}, {0, 0, 255, 255}, {127, 0, 128, 255}, {255, 0, 0, 128}, {0}};
    assert_memory_equal(&shown.texture[60 * HOST_WIDTH + 89], wanted, sizeof wanted);
    close_overlay(world);
}

TEST(a_sprite_is_hidden_by_what_has_a_higher_order_and_by_nothing_else) {
    PicketWorld *world = NULL;
    PicketMesh frames[SHEET_FRAMES], box = 0;
    PicketMeshOptions options = host_box();
    OK(picket_world_create(&world));
    sprites_create(world, frames);
    OK(picket_mesh_create(world, &options, &box));
    OK(picket_camera_set_2d(world, 0, 0, 1, HOST_WIDTH, HOST_HEIGHT));
    open_overlay(&shown, world);
    PicketEntity unit = add_at(world, frames[0], 0, 0), wall = add_at(world, frames[0], 30, 0);
    OK(picket_select(world, PICKET_SELECT_ADD, &unit, 1));
    for (int i = 0; i < 6; i++) {
        // The second time round, the wall is a mesh whose top is level with the sprite.
        if (i == 3) {
            OK(picket_entity_set_mesh(world, wall, box));
            OK(picket_entity_move(world, wall,
                                  (float[16]){30, [5] = 90, [10] = 2, [12] = 60, 30, -1, 1}));
        }
        OK(picket_entity_set_order(world, wall, i % 3 - 1));
        shown_draw(&shown, NULL, NULL);
        assert_int_equal(shown_at(&shown, 3, 36).a, 255);
        assert_int_equal(shown_at(&shown, 57, 36).a, i % 3 == 2 || i == 1 ? 102 : 255);
    }
    close_overlay(world);
}

TEST(what_an_overlay_cannot_do_is_refused_by_name) {
    PicketEntity boxes[3];
    PicketWorld *world = open_boxes(boxes);
    PicketImage image;
    assert_true(picket_overlay_draw(shown.overlay, NULL, NULL) == PICKET_ERROR_ARGUMENT &&
                picket_overlay_end(shown.overlay, &image) == PICKET_ERROR_ARGUMENT);
    assert_has(picket_world_error(world), "picket_overlay_begin");
    assert_true(picket_overlay_begin(shown.overlay, 0, 9) == PICKET_ERROR_ARGUMENT &&
                picket_overlay_begin(shown.overlay, 9, 16385) == PICKET_ERROR_LIMIT);
    shown_begin(&shown, HOST_WIDTH, HOST_HEIGHT);
    const char *names[] = {"classic", "cad", "linear_color", "depth_texture", "width"};
    for (int i = 0; i < 5; i++) {
        PicketOutlineOptions options = picket_outline_options();
        PicketOutlinePass pass = picket_outline_pass();
        options.style = i < 2 ? (PicketStyle)(PICKET_STYLE_CLASSIC + i) : PICKET_STYLE_CRISP;
        pass.linear_color = i == 2 ? (const float[]){1, 1, 1} : NULL;
        pass.depth_texture = i == 3;
        options.width = i == 4 ? NAN : 3;
        assert_int_equal(picket_overlay_draw(shown.overlay, &options, &pass),
                         PICKET_ERROR_ARGUMENT);
        assert_has(picket_world_error(world), names[i]);
    }
    shown_end(&shown);
    assert_int_equal(shown_at(&shown, 91, 60).a, 0);
    close_overlay(world);
}

TEST(after_any_allocation_fails_the_next_image_is_right) {
    int refused = 0;
    for (long nth = 0; nth == 0 || allocations_made > allocation_to_fail; nth++) {
        allocation_to_fail = -1;
        random_restart(1);
        MixedUnits crowd = mixed_units_create();
        PicketImage image;
        mixed_units_shuffle(&crowd, 2, true);
        OK(host_set_camera(crowd.world, true));
        OK(picket_pick_point(crowd.world, 0, 0, 0, &(PicketHit){0}));
        open_overlay(nth ? &shown : &fresh, crowd.world);
        if (!nth) {
            draw_several(&fresh, &crowd, 2);
            picket_overlay_destroy(fresh.overlay);
            open_overlay(&shown, crowd.world);
        }
        long fails_at = allocation_to_fail = allocations_made + nth;
        RETRY_ONCE(picket_overlay_begin(shown.overlay, HOST_WIDTH, HOST_HEIGHT));
        for (int i = 0; i < 2; i++)
            refused += picket_overlay_draw(shown.overlay, NULL, NULL) == PICKET_ERROR_MEMORY;
        OK(picket_overlay_end(shown.overlay, &image));
        allocation_to_fail = allocations_made > fails_at ? -1 : LONG_MAX;
        shown.width = image.width;
        shown.height = image.height;
        memcpy(shown.texture, image.pixels, sizeof(Color) * HOST_WIDTH * HOST_HEIGHT);
        draw_several(&shown, &crowd, 2);
        assert_memory_equal(shown.texture, fresh.texture, sizeof(Color) * HOST_WIDTH * HOST_HEIGHT);
        close_overlay(crowd.world);
    }
    allocation_to_fail = -1;
    assert_true(refused > 30);
}

RUN_TESTS(
    T(a_ring_is_at_exactly_its_distance_from_a_sprites_texels_under_any_matrix),
    T(a_thin_ring_lies_just_outside_the_pixels_that_pick_its_unit_even_through_the_near_plane),
    T(after_any_changes_the_image_is_that_of_a_new_overlay),
    T(a_centre_on_a_texels_edge_goes_to_the_texel_right_of_it_or_below_for_picks_and_rings),
    T(the_order_of_a_list_does_not_change_the_image),
    T(stamped_sprites_have_the_rings_that_the_mask_would_give),
    T(only_the_surroundings_of_what_has_changed_are_to_be_copied),
    T(a_later_draw_goes_over_an_earlier_one_in_straight_alpha),
    T(a_sprite_is_hidden_by_what_has_a_higher_order_and_by_nothing_else),
    T(what_an_overlay_cannot_do_is_refused_by_name),
    T(after_any_allocation_fails_the_next_image_is_right))
