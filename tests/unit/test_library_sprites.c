// picket.h's sprites, beside what a game that draws them in order would show.
#include "../support/allocations.h"
#include "../support/sprites.h"

enum { SPRITES = 7 };
#define LEFT_EDGE (-3.25f)
#define TOP_EDGE 2.5f
#define ZOOM 1.25f

typedef struct {
    PicketWorld *world;
    PicketMesh frames[SHEET_FRAMES];
    Sprite sprites[SPRITES];
} Host;

static Host open_host(void) {
    Host host = {0};
    OK(picket_world_create(&host.world));
    sprites_create(host.world, host.frames);
    OK(picket_camera_set_2d(host.world, LEFT_EDGE, TOP_EDGE, ZOOM, HOST_WIDTH, HOST_HEIGHT));
    return host;
}

static void shuffle(Host *host) {
    for (int i = 0; i < SPRITES; i++)
        sprite_shuffle(host->world, host->frames, &host->sprites[i], true);
}

static bool covers_point(const Sprite *sprite, double x, double y) {
    return sprite_covers(sprite, LEFT_EDGE + (x + 0.5) / ZOOM, TOP_EDGE + (y + 0.5) / ZOOM);
}

static PicketEntity drawn_at(const Host *host, int x, int y) {
    const Sprite *top = NULL;
    for (const Sprite *sprite = host->sprites; sprite < host->sprites + SPRITES; sprite++)
        if ((!top || sprite->order >= top->order) && covers_point(sprite, x, y))
            top = sprite;
    return top ? top->id : 0;
}

TEST(a_pick_finds_the_sprite_that_is_drawn_on_top_at_any_depth) {
    Host host = open_host();
    int hits = 0;
    for (int round = 0; round < 12; round++) {
        shuffle(&host);
        // Some of these lie halfway between two floats' distances from the camera.
        float z = round ? 1000 + (float)round / 2048 : -10000;
        for (Sprite *sprite = host.sprites; sprite < host.sprites + SPRITES; sprite++) {
            sprite->matrix[14] = z;
            OK(picket_entity_move(host.world, sprite->id, sprite->matrix));
        }
        for (int i = round % 3; i < HOST_WIDTH * HOST_HEIGHT; i += 3) {
            int x = i % HOST_WIDTH, y = i / HOST_WIDTH;
            PicketHit hit;
            OK(picket_pick_point(host.world, (float)x, (float)y, 0, &hit));
            assert_int_equal(hit.entity, drawn_at(&host, x, y));
            hits += hit.entity != 0;
        }
    }
    assert_true(hits > 10000);
    picket_world_destroy(host.world);
}

static bool lists(PicketList list, PicketEntity entity) {
    bool found = false;
    for (size_t i = 0; i < list.count; i++)
        found |= list.entities[i] == entity;
    return found;
}

// Samples the box, grown by `margin`, five times to a pixel.
static bool reaches_box(const Sprite *sprite, Rect box, double margin) {
    for (int y = 0; y <= 5 * rect_height(box); y++)
        for (int x = 0; x <= 5 * rect_width(box); x++)
            if (covers_point(sprite,
                             box.left - 0.5 - margin +
                                 x * (rect_width(box) + 2 * margin) / (5 * rect_width(box)),
                             box.top - 0.5 - margin +
                                 y * (rect_height(box) + 2 * margin) / (5 * rect_height(box))))
                return true;
    return false;
}

TEST(a_box_takes_a_sprite_by_its_opaque_texels_only) {
    Host host = open_host();
    int taken = 0;
    for (int round = 0; round < 150; round++) {
        shuffle(&host);
        int left = random_below(HOST_WIDTH - 20), top = random_below(HOST_HEIGHT - 20);
        Rect box = {left, top, left + 1 + random_below(20), top + 1 + random_below(20)};
        for (PicketBoxRule rule = PICKET_BOX_THROUGH; rule <= PICKET_BOX_VISIBLE; rule++) {
            PicketList found;
            OK(picket_pick_box(host.world, (float)left, (float)top, (float)box.right - 1,
                               (float)box.bottom - 1, rule, &found));
            for (const Sprite *sprite = host.sprites; sprite < host.sprites + SPRITES; sprite++) {
                bool is_listed = lists(found, sprite->id), shows = false;
                for (size_t i = 0; i < rect_area(box); i++)
                    shows |= drawn_at(&host, left + (int)i % rect_width(box),
                                      top + (int)i / rect_width(box)) == sprite->id;
                if (rule == PICKET_BOX_VISIBLE)
                    assert_int_equal(is_listed, shows);
                else
                    assert_int_equal(reaches_box(sprite, box, is_listed ? 0.4 : -0.01), is_listed);
                taken += is_listed;
            }
        }
    }
    assert_true(taken > 100);
    picket_world_destroy(host.world);
}

TEST(depth_comes_before_order_and_order_decides_between_meshes_too) {
    Host host = open_host();
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = host_entity(0, 20, 20, 0);
    PicketEntity ids[3];
    PicketHit hit;
    OK(picket_mesh_create(host.world, &box, &options.mesh));
    options.matrix[0] = options.matrix[5] = 30;
    OK(picket_entity_add(host.world, &options, &ids[0]));
    OK(picket_entity_add(host.world, &options, &ids[1]));
    options = host_entity(host.frames[0], -10, -16, 0.49f);
    OK(picket_entity_add(host.world, &options, &ids[2]));
    OK(picket_entity_set_order(host.world, ids[2], INT32_MAX));
    for (int i = 0; i < 3; i++) {
        OK(picket_pick_point(host.world, 33, 22, 0, &hit));
        assert_int_equal(hit.entity, ids[i]);
        OK(i ? picket_entity_move(host.world, ids[2], host_entity(0, -10, -16, 0.5f).matrix)
             : picket_entity_set_order(host.world, ids[0], INT32_MIN));
    }
    picket_world_destroy(host.world);
}

TEST(a_double_click_takes_the_frames_of_one_sheet_and_a_script_finds_a_texel) {
    Host host = open_host();
    PicketSelector *selector = NULL;
    PicketScreenPoint point;
    PicketList selected;
    for (int i = 0; i < 3; i++) {
        PicketEntityOptions options = host_entity(host.frames[i], 40 * (float)i, 10, 0);
        OK(picket_entity_add(host.world, &options, &host.sprites[i].id));
    }
    OK(picket_entity_screen_point(host.world, NULL, host.sprites[2].id, &point));
    OK(picket_selector_create(host.world, NULL, &selector));
    for (size_t clicks = 1; clicks <= 2; clicks++) {
        OK(picket_selector_pointer(selector, PICKET_POINTER_DOWN, point.x, point.y, 0, 0));
        OK(picket_selector_pointer(selector, PICKET_POINTER_UP, point.x, point.y, 0, 0));
        OK(picket_selected(host.world, &selected));
        assert_true(picket_is_selected(host.world, host.sprites[2].id) &&
                    selected.count == 2 * clicks - 1);
    }
    picket_selector_destroy(selector);
    picket_world_destroy(host.world);
}

TEST(bad_sheets_sprites_and_cameras_are_refused) {
    Host host = open_host();
    PicketWorld *world = host.world;
    const uint8_t pixels[32] = {0};
    PicketSheet sheet = 0, other = 0;
    PicketMesh mesh = 0;
    PicketMeshOptions box = host_box();
    PicketEntityOptions flattened = host_entity(0, 0, 0, 0),
                        squashed = host_entity(host.frames[0], 0, 0, 0);
    OK(picket_mesh_create(world, &box, &flattened.mesh));
    OK(picket_sheet_create(world, pixels, 4, 2, 0, &sheet));
    flattened.matrix[10] = squashed.matrix[5] = 0;
    const PicketStatus refused[] = {
        picket_sheet_create(world, NULL, 4, 2, 0, &other),
        picket_sheet_create(world, pixels, 0, 2, 0, &other),
        picket_sheet_create(world, pixels, 4, 2, 15, &other),
        picket_mesh_create_sprite(world, sheet, 1, 0, 4, 2, &mesh),
        picket_mesh_create_sprite(world, sheet, INT32_MAX, 0, 4, 2, &mesh),
        picket_mesh_create_sprite(world, sheet, 0, -1, 4, 2, &mesh),
        picket_mesh_update(world, host.frames[0], box.positions, 0),
        host_skin_box(world, host.frames[0]),
        picket_entity_add(world, &flattened, &(PicketEntity){0}),
        picket_entity_add(world, &squashed, &(PicketEntity){0}),
        picket_camera_set_2d(world, NAN, 0, 1, 9, 9),
        picket_camera_set_2d(world, 0, 0, 0, 9, 9),
        picket_camera_set_2d(world, 0, 0, 1, 0, 9)};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_int_equal(refused[i], PICKET_ERROR_ARGUMENT);
    assert_int_equal(picket_sheet_create(world, pixels, 16385, 1, 0, &other), PICKET_ERROR_LIMIT);
    OK(picket_sheet_destroy(world, sheet));
    OK(picket_sheet_create(world, pixels, 4, 2, 0, &other));
    assert_true(picket_mesh_create_sprite(world, sheet, 0, 0, 1, 1, &mesh) ==
                    PICKET_ERROR_STALE_ID &&
                picket_sheet_destroy(world, host.frames[0]) == PICKET_ERROR_STALE_ID &&
                picket_mesh_destroy(world, other) == PICKET_ERROR_STALE_ID);
    picket_world_destroy(world);
}

TEST(making_a_sprite_survives_any_allocation_failing) {
    const uint8_t pixel[4] = {[3] = 255};
    for (long nth = 0; nth == 0 || allocations_made > allocation_to_fail; nth++) {
        PicketWorld *world = NULL;
        PicketSheet sheet = 0;
        PicketEntityOptions options = picket_entity_options();
        PicketHit hit;
        OK(picket_world_create(&world));
        allocation_to_fail = allocations_made + nth;
        RETRY_ONCE(picket_sheet_create(world, pixel, 1, 1, 0, &sheet));
        RETRY_ONCE(picket_mesh_create_sprite(world, sheet, 0, 0, 1, 1, &options.mesh));
        RETRY_ONCE(picket_entity_add(world, &options, &(PicketEntity){0}));
        RETRY_ONCE(picket_pick_ray(world, (float[]){0.5f, 0.3f, 9}, (float[]){0, 0, -1}, &hit));
        assert_true(hit.entity);
        picket_world_destroy(world);
    }
    allocation_to_fail = -1;
}

TEST(a_lasso_takes_a_sprite_by_its_opaque_texels_only) {
    Host host = open_host();
    int taken = 0;
    for (int round = 0; round < 100; round++) {
        shuffle(&host);
        int x = random_below(HOST_WIDTH - 20), y = random_below(HOST_HEIGHT - 20);
        // An L, a little inside the pixels of its two boxes.
        Rect upright = {x, y, x + 4, y + 20}, foot = {x, y + 16, x + 20, y + 20};
        float left = (float)x - 0.4f, top = (float)y - 0.4f;
        const float path[] = {left,         top,         left + 3.8f,  top,
                              left + 3.8f,  top + 16,    left + 19.8f, top + 16,
                              left + 19.8f, top + 19.8f, left,         top + 19.8f};
        PicketList found;
        OK(picket_query_lasso(host.world, NULL, path, 6, PICKET_BOX_THROUGH, &found));
        for (const Sprite *sprite = host.sprites; sprite < host.sprites + SPRITES; sprite++) {
            bool is_listed = lists(found, sprite->id);
            double margin = is_listed ? 0.4 : -0.11;
            assert_int_equal(reaches_box(sprite, upright, margin) ||
                                 reaches_box(sprite, foot, margin),
                             is_listed);
            taken += is_listed;
        }
    }
    assert_true(taken > 30);
    picket_world_destroy(host.world);
}

RUN_TESTS(T(a_pick_finds_the_sprite_that_is_drawn_on_top_at_any_depth),
          T(a_box_takes_a_sprite_by_its_opaque_texels_only),
          T(depth_comes_before_order_and_order_decides_between_meshes_too),
          T(a_double_click_takes_the_frames_of_one_sheet_and_a_script_finds_a_texel),
          T(bad_sheets_sprites_and_cameras_are_refused),
          T(making_a_sprite_survives_any_allocation_failing),
          T(a_lasso_takes_a_sprite_by_its_opaque_texels_only))
