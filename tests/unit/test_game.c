#include "../support/support.h"

#include "game/describe.h"
#include "walk/legacy/straight_orders.h"

TEST(clicks_and_boxes_follow_the_table) {
    enum { CTRL = MODIFIER_CTRL, SHIFT = MODIFIER_SHIFT };
    const struct {
        SelectMode mode;
        unsigned modifiers;
        bool hit, twice;
        ClickRule wanted;
    } clicks[] = {{SELECT_TOGGLE, 0, true, false, {CHANGE_TOGGLE, false}},
                  {SELECT_TOGGLE, 0, true, true, {CHANGE_TOGGLE, false}},
                  {SELECT_TOGGLE, SHIFT, true, false, {CHANGE_TOGGLE, false}},
                  {SELECT_TOGGLE, CTRL, true, false, {CHANGE_ADD, true}},
                  {SELECT_REPLACE, 0, true, false, {CHANGE_REPLACE, false}},
                  {SELECT_REPLACE, 0, false, true, {CHANGE_REPLACE, false}},
                  {SELECT_REPLACE, SHIFT, true, false, {CHANGE_TOGGLE, false}},
                  {SELECT_REPLACE, CTRL, true, false, {CHANGE_REPLACE, true}},
                  {SELECT_REPLACE, CTRL | SHIFT, true, false, {CHANGE_ADD, true}},
                  {SELECT_REPLACE, 0, true, true, {CHANGE_REPLACE, true}}};
    for (size_t i = 0; i < COUNT_OF(clicks); i++) {
        ClickRule rule = selection_click_rule(&(SelectSettings){.mode = clicks[i].mode},
                                              clicks[i].modifiers, clicks[i].hit, clicks[i].twice);
        assert_int_equal(rule.change, clicks[i].wanted.change);
        assert_int_equal(rule.whole_kind, clicks[i].wanted.whole_kind);
    }
    assert_int_equal(selection_box_rule(SELECT_TOGGLE, 0), CHANGE_ADD);
    assert_int_equal(selection_box_rule(SELECT_REPLACE, 0), CHANGE_REPLACE);
    assert_int_equal(selection_box_rule(SELECT_REPLACE, SHIFT), CHANGE_ADD);
    assert_int_equal(selection_box_rule(SELECT_REPLACE, CTRL | SHIFT), CHANGE_REMOVE);
}

static void assert_consistent(const Game *game) {
    const Scene *scene = &game->level->scene;
    uint32_t flagged = 0;
    for (Slot slot = 0; slot < scene->count; slot++) {
        const Entity *entity = &scene->entities[slot];
        flagged += entity->selected;
        if (entity->selected)
            assert_true(entity->selectable && entity->link < scene->selected_count &&
                        scene->selected[entity->link] == slot);
    }
    assert_int_equal(flagged, scene->selected_count);
    for (const SlotList *group = game->groups.members; group < game->groups.members + GROUP_COUNT;
         group++) {
        uint64_t members = 0;
        for (size_t i = 0; i < group->count; i++) {
            assert_true(scene->entities[group->items[i]].selectable &&
                        !(members >> group->items[i] & 1));
            members |= (uint64_t)1 << group->items[i];
        }
    }
    assert_true(
        isfinite(vec3_length(game->camera.position) + game->camera.heading + game->camera.tilt));
}

static uint64_t bits_of(const Slot *slots, size_t count) {
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= (uint64_t)1 << slots[i];
    return bits;
}

// Returns whether it was a box that took something.
static bool release_as_previewed(Stage *stage, Event release) {
    Game *game = &stage->game;
    const Scene *scene = &stage->level.scene;
    SelectionChange change = selection_box_rule(game->settings.select.mode, game_modifiers(game));
    game_describe(game, NULL);
    const SlotList *preview = &game->selector.targets;
    uint64_t shown = bits_of(preview->items, preview->count),
             before = bits_of(scene->selected, scene->selected_count);
    send(stage, release);
    assert_int_equal(bits_of(scene->selected, scene->selected_count),
                     change == CHANGE_REMOVE ? before & ~shown
                     : change == CHANGE_ADD  ? before | shown
                                             : shown);
    return shown != 0;
}

TEST(random_events_keep_the_selection_consistent_and_the_preview_true) {
    write_scatter_on_floor("scene.json", 40, 4);
    int boxes = 0, stored = 0;
    unsigned orders = 0;
    for (int round = 0; round < 4; round++) {
        Stage *stage = stage_with("scene.json", 80, 60);
        Game *game = &stage->game;
        set(stage, "hover", "on");
        set(stage, "select.mode", round % 2 ? "replace" : "toggle");
        set(stage, "select.box", round / 2 ? "visible" : "through");
        for (int i = 0; i < 10000; i++) {
            Event event = random_event(game);
            if (event.type == EVENT_BUTTON_UP && event.button == BUTTON_LEFT &&
                game->input.mouse.capture.press.state == PRESS_BOX)
                boxes += release_as_previewed(stage, event);
            else
                send(stage, event);
            game_advance(game, (uint64_t)random_below(3));
            assert_consistent(game);
            stored += game->groups.members[0].count + game->groups.members[1].count +
                          game->groups.members[2].count >
                      0;
        }
        orders += game->orders.count;
    }
    assert_true(boxes > 100 && stored > 0 && orders > 0);
}

static Vec3 moved_by(Stage *stage, const char *first, const char *second, int ticks) {
    Vec3 before = stage->game.camera.position;
    Chord keys[2];
    Error error;
    REQUIRE(chord_parse(first, &keys[0], &error) && chord_parse(second, &keys[1], &error));
    for (int i = 0; i < 2; i++)
        send(stage, (Event){.type = EVENT_KEY_DOWN, .key = keys[i].key});
    game_advance(&stage->game, (uint64_t)ticks);
    for (int i = 0; i < 2; i++)
        send(stage, (Event){.type = EVENT_KEY_UP, .key = keys[i].key});
    return vec3_sub(stage->game.camera.position, before);
}

TEST(a_pan_follows_height_but_not_tilt_or_diagonal) {
    Stage *stage = stage_with("yard", 400, 300);
    const double reaches[] = {0, 3, 40};
    for (size_t i = 0; i < COUNT_OF(reaches); i++) {
        look_from(stage, (Vec3){0, 10, reaches[i]}, (Vec3){0, 0, 0});
        double tilt = stage->game.camera.tilt;
        Vec3 straight = moved_by(stage, "w", "up", 30), diagonal = moved_by(stage, "w", "d", 30);
        assert_near(straight.z, -6.5, 1e-9);
        assert_near(vec3_length(diagonal), 6.5, 1e-9);
        assert_true(straight.y == 0 && diagonal.y == 0 && stage->game.camera.tilt == tilt);
    }
    look_from(stage, (Vec3){0, 20, 3}, (Vec3){0, 0, 0});
    assert_near(moved_by(stage, "w", "w", 30).z, -13, 1e-9);
}

static Vec3 ground_at(Stage *stage, Point point) {
    Layout layout = game_layout(&stage->game);
    Ray ray = view_ray(&layout.views[VIEW_MAIN], layout_pixel(&layout, point));
    Vec3 ground;
    REQUIRE(level_ground_point(&stage->level, &ray, &ground));
    return ground;
}

static void assert_same_place(Vec3 a, Vec3 b) {
    assert_near(vec3_length(vec3_sub(a, b)), 0, 1e-6);
}

TEST(the_ground_stays_under_the_pointer_and_the_fingers) {
    Stage *stage = stage_with("yard", 400, 300);
    Point start = {90, 200}, end = {310, 80}, middle = {199.5, 149.5};
    Vec3 held = ground_at(stage, start);
    double height = stage->game.camera.position.y;
    send(stage, (Event){.type = EVENT_MOVE, .point = start});
    send(stage, (Event){.type = EVENT_WHEEL, .steps = 2.5});
    assert_same_place(ground_at(stage, start), held);
    assert_near(stage->game.camera.position.y, height * pow(ZOOM_STEP, 2.5), 1e-9);

    send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_MIDDLE});
    send(stage, (Event){.type = EVENT_MOVE, .point = end});
    assert_same_place(ground_at(stage, end), held);

    held = ground_at(stage, middle);
    moved_by(stage, "q", "r", 20);
    assert_same_place(ground_at(stage, middle), held);

    height = stage->game.camera.position.y;
    send(stage, (Event){.type = EVENT_TOUCH_DOWN, .finger = 1, .point = {179.5, 149.5}});
    send(stage, (Event){.type = EVENT_TOUCH_DOWN, .finger = 2, .point = {219.5, 149.5}});
    send(stage, (Event){.type = EVENT_TOUCH_MOVE, .finger = 1, .point = {159.5, 149.5}});
    send(stage, (Event){.type = EVENT_TOUCH_MOVE, .finger = 2, .point = {239.5, 149.5}});
    assert_same_place(ground_at(stage, middle), held);
    assert_near(stage->game.camera.position.y, height / 2, 1e-9);
}

TEST(limits_hold_the_player_back_but_never_push) {
    Stage *stage = stage_with("yard", 400, 300);
    set(stage, "camera.bounds", "off");
    Camera *camera = &stage->game.camera;
    moved_by(stage, "r", "=", 3000);
    assert_near(camera->tilt, radians(-15), 1e-9);
    assert_near(camera->position.y, 0.5, 0.02);
    moved_by(stage, "f", "-", 3000);
    assert_near(camera->tilt, radians(-89), 1e-9);
    assert_true(camera->position.y > 100 && camera->position.y < 400);

    look_from(stage, (Vec3){0, 1, 0.1}, (Vec3){0, 0, 0});
    moved_by(stage, "r", "r", 300);
    assert_near(camera->position.y, 0.5, 1e-9);
    look_from(stage, (Vec3){0, 3, 40}, (Vec3){0, 0, 0});
    moved_by(stage, "q", "q", 120);
    assert_near(camera->position.z, -40, 1e-6);
    send(stage, (Event){.type = EVENT_MOVE, .point = {200, 5}}); // the sky
    send(stage, (Event){.type = EVENT_WHEEL, .steps = -10});
    assert_near(camera->position.y, 3 * pow(ZOOM_STEP, -10), 1e-9);

    look_from(stage, (Vec3){0, 5000, 0}, (Vec3){0, 0, 0});
    assert_near(moved_by(stage, "-", "f", 10).y, 0, 1e-6);
    assert_true(moved_by(stage, "=", "=", 1).y < 0 && camera->position.y > 4000);
}

static bool bases_overlap(const Scene *scene, Slot a, Slot b) {
    Bounds first = scene_bounds_of(scene, a), second = scene_bounds_of(scene, b);
    Vec3 gap = vec3_abs(vec3_sub(bounds_center(&first), bounds_center(&second)));
    Vec3 reach = vec3_scale(vec3_add(bounds_size(&first), bounds_size(&second)), 0.5);
    return gap.x < 0.7 * reach.x && gap.z < 0.7 * reach.z;
}

TEST(a_formation_is_around_the_goal_apart_and_all_facing_one_way) {
    write_json("scene.json",
               "{'entities': [{'position': [0, 0.5, 0], 'grid': [7, 3, 1], 'rotation': 200},"
               "{'position': [9, 1, 0], 'scale': [3, 2, 1], 'grid': [1, 5, 0], 'speed': 9}]}");
    Stage *stage = stage_with("scene.json", 400, 300);
    Scene *scene = &stage->level.scene;
    Vec3 goal = {-30, 0, 40}, mean = {0, 0, 0}, starts[26];
    for (Slot slot = 0; slot < 26; slot++)
        starts[slot] = transform_position(&scene->transforms[slot]);
    scene_select_all(scene);
    size_t ordered = 0;
    assert_true(straight_orders_give(&stage->game.orders.movers, &stage->level,
                                     game_picker(&stage->game), goal, &ordered));
    assert_int_equal(ordered, 26);
    game_advance(&stage->game, 60);
    assert_near(vec3_length(vec3_sub(transform_position(scene->transforms), starts[0])), 3, 1e-4);
    Vec3 way = vec3_normalize(vec3_sub(transform_position(scene->transforms), starts[0]));
    assert_near(vec3_dot(way, transform_column(scene->transforms, 2)), 1, 1e-5);
    Vec3 ahead = vec3_normalize((Vec3){goal.x - 5 * 9 / 26.0, 0, goal.z});
    game_advance(&stage->game, 3000);
    assert_true(game_is_idle(&stage->game));
    for (Slot slot = 0; slot < 26; slot++) {
        Vec3 place = transform_position(&scene->transforms[slot]);
        mean = vec3_along(mean, place, 1.0 / 26);
        assert_near(place.y, starts[slot].y, 0);
        assert_near(vec3_dot(ahead, transform_column(&scene->transforms[slot], 2)), 1, 1e-5);
        for (Slot other = 0; other < slot; other++)
            assert_false(bases_overlap(scene, slot, other));
    }
    assert_near(hypot(mean.x - goal.x, mean.z - goal.z), 0, 1e-4);
}

static void order_to(Game *game, double x, double z) {
    REQUIRE(straight_orders_give(&game->orders.movers, game->level, game_picker(game),
                                 (Vec3){x, 0, z}, &(size_t){0}));
}

// Entity 0, a crate, is never inside another on the way. Returns the height that it ends at.
static double walk_to(Game *game, double x, int ticks) {
    const Scene *scene = &game->level->scene;
    order_to(game, x, 0);
    for (; ticks && !game_is_idle(game); ticks--) {
        game_advance(game, 1);
        Vec3 foot = vec3_sub(transform_position(scene->transforms), (Vec3){0, 0.45, 0});
        for (int side = -1; side <= 1; side++)
            assert_true(pick_ray(game_picker(game),
                                 &(Ray){{foot.x + 0.45 * side, 50, foot.z}, {0, -1, 0}, 50})
                            .slot == 0);
        for (Slot slot = 1; slot < scene->count; slot++) {
            Ray down = {{foot.x, 50, foot.z}, {0, -1, 0}, 50 - foot.y};
            assert_int_equal(pick_ray_on(game_picker(game), slot, &down).slot, NO_SLOT);
        }
    }
    return transform_position(scene->transforms).y;
}

TEST(a_unit_keeps_to_raised_ground_until_it_has_walked_off) {
    const char *traits[] = {"'speed': 0", "'selectable': false", "'speed': 3"};
    for (size_t i = 0; i < COUNT_OF(traits); i++) {
        write_json(
            "scene.json",
            "{'floor': {'size': 80}, 'kinds': {'slab': {%s}}, 'entities': ["
            "{'position': [0, 2.5, 0], 'selected': true},"
            "{'kind': 'slab', 'position': [0, 1.5, 0], 'scale': [4, 1, 4], 'grid': [3, 1, 4]},"
            "{'kind': 'slab', 'position': [0, 0.5, 0], 'scale': [30, 1, 8]}]}",
            traits[i]);
        Game *game = &stage_with("scene.json", 400, 300)->game;
        assert_near(walk_to(game, 5, 999), 2.5, 1e-5);
        assert_near(walk_to(game, 30, 10), 2.5, 1e-5);
        assert_near(walk_to(game, -5, 20), 2.5, 1e-5);
        assert_near(walk_to(game, -12, 999), 1.5, 1e-5);
        assert_near(walk_to(game, -25, 999), 0.5, 1e-5);
        assert_true(game_is_idle(game));
    }
}

TEST(a_plateau_of_one_mesh_and_a_small_support_bear_a_unit_too) {
    write_text("steps.obj",
               "v -9 2 -3\nv -9 2 3\nv 2 2 3\nv 2 2 -3\nv 2 1 3\nv 2 1 -3\nv 9 1 3\nv 9 1 -3\n"
               "f 1 2 3 4\nf 4 3 5 6\nf 6 5 7 8\n");
    write_json("scene.json",
               "{'floor': {'size': 80}, 'kinds': {'hill': {'mesh': 'steps.obj', 'speed': 0}},"
               "'entities': [{'position': [0, 2.5, 0], 'selected': true}, {'kind': 'hill'}]}");
    Game *game = &stage_with("scene.json", 400, 300)->game;
    assert_near(walk_to(game, -7, 999), 2.5, 1e-5);
    assert_near(walk_to(game, 7, 999), 1.5, 1e-5);

    write_json("scene.json", "{'entities': [{'position': [-0.7, 3, 0], 'selected': true},"
                             "{'position': [0, 1.25, 0], 'scale': 2.5}]}");
    assert_near(walk_to(&stage_with("scene.json", 400, 300)->game, 0.7, 999), 3, 1e-5);
}

TEST(what_falls_stops_on_what_stays_under_it) {
    write_json(
        "scene.json",
        "{'entities': [{'position': [0, 0.5, 0]}, {'position': [0, 1.5, 0], 'selected': true},"
        "{'position': [0, 2.5, 0]}, {'position': [0, 3.5, 0], 'selected': true},"
        "{'position': [0, 4.5, 0]}, {'position': [0, 5.5, 0]}]}");
    Game *game = &stage_with("scene.json", 400, 300)->game;
    order_to(game, 6, 0);
    game_advance(game, 999);
    const double heights[] = {0.5, 0.5, 1.5, 0.5, 2.5, 3.5};
    for (Slot slot = 0; slot < COUNT_OF(heights); slot++)
        assert_near(transform_position(&game->level->scene.transforms[slot]).y, heights[slot],
                    1e-4);
}

// A search of every neighbour would take minutes here.
TEST(a_pile_comes_down_when_its_lowest_layer_leaves) {
    write_json(
        "scene.json",
        "{'entities': [{'position': [0, 0.5, 0], 'grid': [100, 200, 0.001], 'selected': true},"
        "{'position': [0, 1.5, 0], 'grid': [100, 200, 0.001]},"
        "{'position': [0, 2.5, 0], 'grid': [2, 2, 5]}, {'position': [0, 9, 0], 'grid': [100, 200, "
        "0.001]}]}");
    Stage *stage = stage_with("scene.json", 400, 300);
    Game *game = &stage->game;
    order_to(game, 9, 0);
    assert_int_equal(game->orders.movers.list.count, 40000);
    for (size_t i = 0; i < game->orders.movers.list.count; i++)
        assert_near(game->orders.movers.list.items[i].goal.y, 0.5, 1e-5);
}

RUN_TESTS(T(a_unit_keeps_to_raised_ground_until_it_has_walked_off),
          T(a_plateau_of_one_mesh_and_a_small_support_bear_a_unit_too),
          T(what_falls_stops_on_what_stays_under_it),
          T(a_pile_comes_down_when_its_lowest_layer_leaves), T(clicks_and_boxes_follow_the_table),
          T(random_events_keep_the_selection_consistent_and_the_preview_true),
          T(a_pan_follows_height_but_not_tilt_or_diagonal),
          T(the_ground_stays_under_the_pointer_and_the_fingers),
          T(limits_hold_the_player_back_but_never_push),
          T(a_formation_is_around_the_goal_apart_and_all_facing_one_way))
