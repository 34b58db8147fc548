// Orders with `orders.path around`.
#include "../support/hills.h"
#include "../support/support.h"

#include "game/describe.h"

#define BLOCK "'selectable': false"

static Stage *stage_around(const char *source) {
    Error error;
    Stage *stage = stage_with("yard", 800, 600);
    stage_use_rules(stage, rules_of_version(2, &error));
    REQUIRE(stage_load(stage, source, &error));
    return stage;
}

static Stage *stage_of(const char *floor, const char *entities) {
    write_json("scene.json",
               "{'version': 2, 'floor': %s, 'entities': [%s], 'camera': {'position': [0, 30, 24], "
               "'target': [0, 0, 0]},"
               "'kinds': {'box': {}}}",
               floor, entities);
    return stage_around("scene.json");
}

static Vec3 place_of(const Stage *stage, Slot slot) {
    return transform_position(&stage->level.scene.transforms[slot]);
}

static size_t give(Stage *stage, Order order) {
    size_t count = 0;
    REQUIRE(walkers_give(&stage->game.orders.walkers, &stage->level, game_picker(&stage->game),
                         &order, &count));
    return count;
}

static size_t send_to(Stage *stage, double x, double y, double z) {
    return give(stage, (Order){ORDER_POINT, {{x, y, z}}, false});
}

// What the first unit did until all were at rest.
typedef struct {
    double length, highest, least_z, most_z, nearest; // the last to the second unit
    int ticks;
} Walked;

static Walked walk(Stage *stage) {
    Walked walked = {.least_z = INFINITY, .most_z = -INFINITY, .nearest = INFINITY};
    for (Vec3 before = place_of(stage, 0); !game_is_at_rest(&stage->game); walked.ticks++) {
        REQUIRE(walked.ticks < 7200);
        game_advance(&stage->game, 1);
        Vec3 now = place_of(stage, 0);
        walked = (Walked){walked.length + horizontal_distance(before, now),
                          greater(walked.highest, now.y),
                          lesser(walked.least_z, now.z),
                          greater(walked.most_z, now.z),
                          lesser(walked.nearest, horizontal_distance(now, place_of(stage, 1))),
                          walked.ticks};
        before = now;
    }
    return walked;
}

static void assert_at(const Stage *stage, Slot slot, Vec3 place, double tolerance) {
    assert_near(vec3_length(vec3_sub(place_of(stage, slot), place)), 0, tolerance);
}

TEST(a_path_is_straight_in_the_open_and_tight_round_a_wall) {
    Stage *stage = stage_of("{'size': 40}", "{'position': [-9, 0], 'selected': true}, {'position': "
                                            "[0, -12], 'scale': [0.4, 2, 16], " BLOCK "}");
    send_to(stage, 9, 0, 5);
    assert_near(walk(stage).length, hypot(18, 5), 0.2);
    send_to(stage, 9, 0, -10);
    walk(stage);
    send_to(stage, -9, 0, -10);
    assert_near(walk(stage).length, 2 * hypot(9, 6.7), 0.8);
    assert_at(stage, 0, (Vec3){-9, 0.5, -10}, 1e-4);
}

TEST(a_route_respects_width_height_and_the_highest_step) {
    static const struct {
        const char *scale;
        bool passes;
    } cases[] = {
        {"1", true}, {"[1.7, 1, 1]", false}, {"[1, 1.7, 1]", false}, {"[1, 0.8, 1]", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Stage *stage =
            stage_of("{'size': 30}",
                     line_format("{'position': [-6, 0], 'selected': true, 'scale': %s}, "
                                 "{'position': [0, -7.9], 'scale': [1, 3, 14.2], " BLOCK "},"
                                 "{'position': [0, 4.8], 'scale': [1, 3, 8], " BLOCK
                                 "}, {'position': [0, 2.4, 0], 'scale': [1, 1.2, 2], " BLOCK "},"
                                 "{'position': [0, 0], 'scale': [3, 0.3, 2], " BLOCK "}",
                                 cases[i].scale)
                         .text);
        send_to(stage, 6, 0, 0);
        Walked walked = walk(stage);
        assert_int_equal(walked.most_z < 1, cases[i].passes);
        assert_true(place_of(stage, 0).x > 5.9 &&
                    (!cases[i].passes || fabs(walked.highest - 0.8) < 0.01));
    }
}

TEST(a_unit_goes_over_or_under_a_bridge_and_leans_on_its_ramp) {
    Stage *stage = stage_of(
        "{'size': 40}",
        "{'position': [0, 6], 'selected': true}, {'position': [0, 1.9, 0], 'scale': [8, 0.2, "
        "4], " BLOCK "},"
        "{'position': [-6.94, 0.9, 0], 'rotation': [0, 0, 18.43], 'scale': [6.33, 0.2, 4], " BLOCK
        "}");
    send_to(stage, 0, 0, -6);
    Walked under = walk(stage);
    assert_true(under.highest < 0.51 && under.length < 12.2);
    send_to(stage, 2, 2, 0);
    walk(stage);
    assert_at(stage, 0, (Vec3){2, 2.5, 0}, 1e-3);
    send_to(stage, -7, 1, 0);
    walk(stage);
    assert_near(transform_column(&stage->level.scene.transforms[0], 1).x, -sin(radians(18.43)),
                0.01);
}

static double mesa(double x, double z) {
    return clamp(8 * (0.4 - hypot(x, z)), 0, 1);
}

TEST(a_goal_that_cannot_be_reached_gives_way_to_the_nearest_that_can) {
    write_hills("hills.png", 129, 129, mesa);
    Stage *stage = stage_of("{'size': 30, 'heightmap': 'hills.png', 'height': 4}",
                            "{'position': [-12, 0], 'selected': true}");
    send_to(stage, 1, 4, 0);
    assert_true(walk(stage).highest < 0.6);
    assert_at(stage, 0, (Vec3){6.9, 0.5, 0}, 0.6);
    send_to(stage, 400, 0, 0);
    walk(stage);
    assert_at(stage, 0, (Vec3){14.2, 0.5, 0}, 0.3);
}

TEST(walkers_pass_each_other_and_go_round_one_that_stands) {
    for (int i = 0; i < 3; i++) {
        Stage *stage =
            stage_of("{'size': 30}",
                     line_format("{'position': [-6, 0]}, {'position': [%d, 0], 'kind': '%s'}",
                                 i ? 0 : 6, i == 2 ? "box" : "crate")
                         .text);
        Scene *scene = &stage->level.scene;
        scene_select(scene, 1, !i);
        send_to(stage, -6, 0, 0.01);
        selection_apply(scene, CHANGE_REPLACE, &(Slot){0}, 1);
        send_to(stage, 8, 0, 0);
        Walked walked = walk(stage);
        assert_true(walked.nearest > 0.9 && walked.length < 15.5);
        assert_at(stage, 0, (Vec3){8, 0.5, 0}, 1e-4);
    }
}

TEST(a_line_spreads_them_from_end_to_end_and_a_vast_floor_is_no_coarser) {
    Stage *stage =
        stage_of("{'size': 100000}", "{'position': [0, 8], 'grid': [5, 1, 2], 'selected': true}");
    give(stage, (Order){ORDER_LINE, {{-10, 0, 0}, {10, 0, 0}}, false});
    walk(stage);
    for (Slot slot = 0; slot < 5; slot++)
        assert_at(stage, slot, (Vec3){-10 + 5.0 * slot, 0.5, 0}, 1e-3);
    assert_true(stage->game.orders.planner.nav_cache.grid->cell < 0.5);
}

TEST(a_small_unit_on_a_vast_floor_finds_the_end_of_a_long_wall) {
    Stage *stage =
        stage_of("{'size': 60}", "{'position': [-1, 0], 'scale': 0.04, 'selected': true}, "
                                 "{'position': [0, 0], 'scale': [0.2, 1, 16], " BLOCK "}");
    send_to(stage, 1, 0, 0);
    assert_near(walk(stage).length, 16.4, 1);
    assert_at(stage, 0, (Vec3){1, 0.02, 0}, 1e-3);
}

TEST(one_that_was_put_inside_a_building_walks_out) {
    Stage *stage = stage_of("{'size': 30}", "{'position': [0, 0], 'selected': true}, {'position': "
                                            "[0, 0], 'scale': [4, 3, 4], 'speed': 0}");
    send_to(stage, 8, 0, 0);
    assert_true(walk(stage).highest < 0.51);
    assert_at(stage, 0, (Vec3){8, 0.5, 0}, 0.2);
}

TEST(a_long_unit_parks_along_a_lane_that_it_cannot_turn_in) {
    Stage *stage = stage_of(
        "{'size': 30}", "{'position': [-8, 4], 'scale': [1, 1, 4], 'selected': true}, {'position': "
                        "[6, 0], 'scale': [14, 2, 0.5], 'grid': [1, 2, 3], " BLOCK "}");
    send_to(stage, 6, 0, 0);
    walk(stage);
    assert_at(stage, 0, (Vec3){6, 0.5, 0}, 1e-3);
    assert_true(scene_bounds_of(&stage->level.scene, 0).high[2] < 1.25);
}

TEST(one_gets_out_from_the_middle_of_its_comrades_and_down_from_a_stack) {
    Stage *stage =
        stage_of("{'size': 30}", "{'position': [0, 0], 'selected': true}, {'position': [0, 1.5, "
                                 "0]}, {'position': [0, 0], 'grid': [4, 2, 1.6], 'scale': 0.6},"
                                 "{'position': [0, 2.4], 'grid': [5, 1, 1.2]}, {'position': [0, "
                                 "-2.4], 'grid': [5, 1, 1.2]}");
    send(stage, (Event){.type = EVENT_MOVE, .point = {600, 300}});
    send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_RIGHT});
    send(stage, (Event){.type = EVENT_BUTTON_UP, .button = BUTTON_RIGHT});
    walk(stage);
    assert_true(place_of(stage, 0).x > 10);
    assert_at(stage, 1, (Vec3){0, 0.5, 0}, 1e-3);
}

TEST(an_order_that_nobody_can_take_says_so) {
    const char *cases[][2] = {{"'speed': 0, 'selected': true", "cannot move"},
                              {"'speed': 1", "Select"},
                              {"'scale': 9, 'selected': true", "no ground"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Stage *stage = stage_of("{'size': 8}", line_format("{%s}", cases[i][0]).text);
        send(stage, (Event){.type = EVENT_MOVE, .point = {400, 300}});
        send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_RIGHT});
        send(stage, (Event){.type = EVENT_BUTTON_UP, .button = BUTTON_RIGHT});
        assert_has(stage->notice.text, cases[i][1]);
        assert_true(game_is_idle(&stage->game));
    }
}

// Whether a side of the first's footprint has all of the second beyond it.
static bool is_parted_by_side(const Transform *a, const Transform *b) {
    for (int axis = 0; axis < 3; axis += 2) {
        Vec3 side = horizontal_offset((Vec3){0, 0, 0}, transform_column(a, axis)),
             normal = vec3_normalize(side);
        double extent = fabs(vec3_dot(transform_column(b, 0), normal)) +
                        fabs(vec3_dot(transform_column(b, 2), normal));
        if (2 * fabs(vec3_dot(vec3_sub(transform_position(b), transform_position(a)), normal)) >=
            vec3_length(side) + extent - 0.01)
            return true;
    }
    return false;
}

static void assert_rest_is_clear(const Stage *stage, Slot units) {
    const Scene *scene = &stage->level.scene;
    for (Slot a = 0; a < units; a++) {
        if (!stage->game.orders.planner.bodies.items[a].has_walked)
            continue;
        Vec3 place = place_of(stage, a);
        Bounds bounds = scene_bounds_of(scene, a);
        assert_true(greater(fabs(place.x), fabs(place.z)) + bounds_size(&bounds).x / 2 < 15.3);
        assert_near(place.y - vec3_length(transform_column(&scene->transforms[a], 1)) / 2,
                    level_height_at(&stage->level, place.x, place.z), 0.05);
        for (Slot b = 0; b < stage->level.floor; b++)
            assert_true(a == b || is_parted_by_side(&scene->transforms[a], &scene->transforms[b]) ||
                        is_parted_by_side(&scene->transforms[b], &scene->transforms[a]));
    }
}

TEST(those_that_find_no_room_keep_their_ground) {
    for (int round = 0; round < 40; round++) {
        double side = round ? random_between(5.2, 8) : 9;
        Stage *stage = stage_of(line_format("{'size': %f}", side).text,
                                "{'position': [0, 0], 'grid': [4, 4, 1.3], 'selected': true}");
        send_to(stage, random_between(-3, 3), 0, random_between(-3, 3));
        walk(stage);
        assert_rest_is_clear(stage, 16);
        assert_true(round || stage->game.orders.planner.bodies.items[0].has_walked);
    }
}

static double swells(double x, double z) {
    return 0.5 + 0.25 * sin(4 * x) + 0.25 * cos(3 * z);
}

static Vec3 anywhere(void) {
    return (Vec3){random_between(-17, 17), 0, random_between(-17, 17)};
}

TEST(random_orders_among_random_obstacles_all_end_with_nothing_overlapping) {
    enum { UNITS = 24 };
    write_hills("hills.png", 33, 33, swells);
    for (int round = 0; round < 10; round++) {
        Text entities = {0};
        for (int i = 0; i < UNITS; i++)
            text_printf(&entities, "{'position': [%f, %f], 'scale': [%f, 1, %f]},",
                        i % 6 * 2.2 - 13, floor(i / 6.0) * 2.2 + 6.5, i % 4 ? 1 : 0.6,
                        i % 5 ? 1 : 1.6);
        for (int i = 0; i < 14; i++)
            text_printf(&entities,
                        "%s{'position': [%f, 1, %f], 'rotation': %d, 'scale': [%f, 5, %f], 'kind': "
                        "'box', 'selectable': %s}",
                        i ? "," : "", random_between(-14, 14), random_between(-14, 1),
                        random_below(180), random_between(0.2, 2), random_between(1, 8),
                        i % 4 ? "false" : "true");
        Stage *stage = stage_of(round % 2 ? "{'size': 30}"
                                          : "{'size': 30, 'heightmap': 'hills.png', 'height': 1.5}",
                                entities.bytes);
        text_free(&entities);
        for (int order_id = 1; order_id <= 12; order_id++) {
            int share = 1 + random_below(3);
            for (Slot slot = 0; slot < UNITS; slot++)
                scene_select(&stage->level.scene, slot, !random_below(share));
            give(stage, (Order){random_below(4)   ? ORDER_POINT
                                : random_below(2) ? ORDER_LINE
                                                  : ORDER_HALT,
                                {anywhere(), anywhere()},
                                !random_below(4)});
            game_advance(&stage->game, (uint64_t)random_below(200));
            if (order_id % 4 == 0) {
                walk(stage);
                assert_rest_is_clear(stage, UNITS);
            }
        }
    }
}

TEST(random_orders_in_the_skirmish_end_in_good_time_with_no_shivering) {
    Stage *stage = stage_around("skirmish");
    const Walkers *walkers = &stage->game.orders.walkers;
    scene_select_all(&stage->level.scene);
    for (int order_id = 0; order_id < 6; order_id++) {
        Vec3 goal = order_id ? vec3_scale(anywhere(), 2) : (Vec3){20, 0, -13};
        send_to(stage, goal.x, level_height_at(&stage->level, goal.x, goal.z), goal.z);
        Vec3 before = place_of(stage, 4), way = {0, 0, 0};
        int ticks = 0, turnabouts = 0;
        for (; walkers->list.count; ticks++) {
            REQUIRE(ticks < 6000);
            game_advance(&stage->game, 1);
            Vec3 step = horizontal_offset(before, place_of(stage, 4));
            turnabouts += vec3_dot(step, way) < 0;
            way = step;
            before = place_of(stage, 4);
        }
        assert_true(turnabouts <= 2 + ticks / 60);
    }
}

static size_t marks_shown(Stage *stage) {
    return game_describe(&stage->game, NULL).overlay->layers[VIEW_MAIN].count;
}

TEST(waypoints_and_a_line_show_while_they_last) {
    Stage *stage = stage_of("{'size': 30}", "{'grid': [2, 1, 2], 'selected': true}");
    send_to(stage, 0, 0, -6);
    assert_int_equal(marks_shown(stage), 0);
    give(stage, (Order){ORDER_POINT, {{6, 0, -6}}, true});
    size_t two = marks_shown(stage);
    game_advance(&stage->game, 180);
    assert_true(two > 0 && marks_shown(stage) == two / 2);
    give(stage, (Order){ORDER_LINE, {{-4, 0, 4}, {4, 0, 4}}, false});
    assert_true(marks_shown(stage) > 0);
    walk(stage);
    assert_int_equal(marks_shown(stage), 0);
}

// A* runs from the goal to the unit. The nearer way round the wall at the goal leads into a pocket
// with a long way out, which a search that trusts its heuristic too much takes.
TEST(pathfinding_takes_the_short_way_and_not_the_one_that_starts_best) {
    Stage *stage =
        stage_of("{'size': 36}", "{'position': [-12, 0], 'selected': true},"
                                 "{'position': [8, 1], 'scale': [0.4, 2, 6], " BLOCK "},"
                                 "{'position': [0, 1], 'scale': [16, 2, 0.4], " BLOCK "},"
                                 "{'position': [-8, -4.5], 'scale': [0.4, 2, 11], " BLOCK "}");
    send_to(stage, 12, 0, 0);
    Walked walked = walk(stage);
    // By the corners of the walls, with 0.7 of clearance.
    double shortest = hypot(3.5, 1.9) + hypot(16.5, 2.8) + hypot(4, 4.7);
    assert_true(walked.least_z > -1);
    assert_near(walked.length, shortest, 0.03 * shortest);
    assert_at(stage, 0, (Vec3){12, 0.5, 0}, 1e-3);
}

static bool is_walkable(const FlowField *flow_field, double x, double z) {
    uint32_t nav_cell = nav_grid_find(flow_field->clearance_map->grid, (Vec3){x, 0, z});
    return nav_cell != NO_NAV_CELL &&
           flow_field->clearance_map->clearance[nav_cell] >= flow_field->need.minimum &&
           (flow_field_mark(flow_field, nav_cell) & MARK_STANDING) != BLOCKED_BY_OTHER;
}

TEST(no_diagonal_step_of_a_route_cuts_the_corner_of_a_blocked_cell) {
    Stage *stage = stage_of(
        "{'size': 24}",
        "{'position': [-10, -9], 'selected': true},"
        "{'position': [0, 0], 'grid': [3, 3, 5], 'scale': 2, 'rotation': 25, 'kind': 'box'},"
        "{'position': [2, 2], 'scale': [0.4, 2, 14], 'rotation': -40, " BLOCK "}");
    send_to(stage, 10, 0, 9);
    const FlowField *flow_field = stage->game.orders.walkers.list.items[0].leg->flow_field;
    const NavGrid *grid = flow_field->clearance_map->grid;
    int diagonals = 0;
    for (uint32_t nav_cell = flow_field->first; nav_cell < flow_field->end; nav_cell++) {
        uint32_t next = flow_field_next(flow_field, nav_cell);
        if (next == NO_NAV_CELL)
            continue;
        Vec3 from = nav_grid_position(grid, nav_cell), to = nav_grid_position(grid, next);
        assert_true(is_walkable(flow_field, from.x, to.z) && is_walkable(flow_field, to.x, from.z));
        diagonals += from.x != to.x && from.z != to.z;
    }
    assert_true(diagonals > 100);
}

TEST(a_unit_squeezes_past_its_own_team_but_an_enemy_blocks_the_gate) {
    static const struct {
        const char *team, *kind;
        bool lets_pass;
    } guards[] = {{"blue", "crate", true},
                  {"blue", "box", true},
                  {"red", "crate", false},
                  {"none", "crate", false}};
    for (size_t i = 0; i < COUNT_OF(guards); i++) {
        write_json("scene.json",
                   "{'version': 2, 'floor': {'size': 14}, 'teams': {'blue': {}, 'red': {}},"
                   "'kinds': {'box': {}}, 'entities': ["
                   "{'position': [-4, 0], 'team': 'blue', 'selected': true},"
                   "{'position': [0, 0], 'team': '%s', 'kind': '%s'},"
                   "{'position': [0, 0], 'grid': [1, 2, 8.4], 'scale': [1, 3, 6], " BLOCK "}]}",
                   guards[i].team, guards[i].kind);
        Stage *stage = stage_around("scene.json");
        send_to(stage, 4, 0, 0);
        walk(stage);
        assert_int_equal(place_of(stage, 0).x > 0, guards[i].lets_pass);
        assert_at(stage, 1, (Vec3){0, 0.5, 0}, 0);
    }
}

// The unit is past the wall by the time that it takes up the second order.
TEST(a_queued_order_is_planned_from_the_waypoint_before_it) {
    Stage *stage =
        stage_of("{'size': 30}", "{'position': [-6, -6], 'selected': true}, {'position': "
                                 "[0, -4], 'scale': [0.4, 2, 22], " BLOCK "}");
    send_to(stage, 6, 0, 10);
    give(stage, (Order){ORDER_POINT, {{-6, 0, 10}}, true});
    double shortest = hypot(5.5, 13.5) + hypot(6.5, 2.5) + 12;
    assert_near(walk(stage).length, shortest, 0.03 * shortest);
    assert_at(stage, 0, (Vec3){-6, 0.5, 10}, 1e-3);
}

TEST(a_right_click_that_slips_a_little_is_a_point_and_a_longer_drag_is_a_line) {
    Stage *stage = stage_of("{'size': 12}", "{'grid': [2, 1, 2], 'selected': true}");
    for (int slip = 11; slip <= 12; slip++) {
        send(stage, (Event){.type = EVENT_MOVE, .point = {400, 330}});
        send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_RIGHT});
        send(stage, (Event){.type = EVENT_MOVE, .point = {400 + slip, 330}});
        send(stage, (Event){.type = EVENT_BUTTON_UP, .button = BUTTON_RIGHT});
        assert_int_equal(stage->game.orders.count, slip - 10);
        assert_int_equal(stage->game.orders.last.type, slip < 12 ? ORDER_POINT : ORDER_LINE);
    }
}

TEST(a_line_faces_away_from_the_side_that_its_units_came_from_whichever_way_it_is_drawn) {
    for (int i = 0; i < 4; i++) {
        double from_z = i / 2 ? 5 : -5, first_x = i % 2 ? 3 : -3;
        Stage *stage = stage_of(
            "{'size': 14}",
            line_format("{'position': [0, %f], 'grid': [2, 1, 2], 'selected': true}", from_z).text);
        give(stage, (Order){ORDER_LINE, {{first_x, 0, 0}, {-first_x, 0, 0}}, false});
        walk(stage);
        for (Slot slot = 0; slot < 2; slot++)
            assert_near(transform_column(&stage->level.scene.transforms[slot], 2).z,
                        from_z > 0 ? -1 : 1, 1e-3);
    }
}

TEST(with_no_floor_a_unit_walks_round_another_on_the_plane_that_they_stand_on) {
    Stage *stage =
        stage_of("null", "{'position': [-5, 0.5, 0], 'selected': true}, {'position': [0, 0.5, 0]}");
    send_to(stage, 5, 0, 0);
    assert_true(walk(stage).nearest > 0.9);
    assert_at(stage, 0, (Vec3){5, 0.5, 0}, 1e-3);
}

TEST(waypoints_show_only_while_their_units_are_selected) {
    Stage *stage = stage_of("{'size': 30}", "{'selected': true}");
    send_to(stage, 0, 0, -6);
    give(stage, (Order){ORDER_POINT, {{6, 0, -6}}, true});
    size_t shown = marks_shown(stage);
    assert_true(shown > 0);
    scene_select_none(&stage->level.scene);
    assert_int_equal(marks_shown(stage), 0);
    scene_select(&stage->level.scene, 0, true);
    assert_int_equal(marks_shown(stage), shown);
}

// The beam is 2 above the floor. Each height needs a clearance map, and only a few are kept.
TEST(a_tall_unit_stops_at_a_beam_after_units_of_many_heights_were_sent_under_it) {
    enum { SHORT_UNITS = CLEARANCE_MAPS_KEPT + 1 };
    Text entities = {0};
    for (int i = 0; i <= SHORT_UNITS; i++)
        text_printf(&entities, "{'position': [-4, %d], 'scale': [1, %g, 1]},", 2 * i - SHORT_UNITS,
                    i < SHORT_UNITS ? 1 + 0.8 * i / SHORT_UNITS : 3);
    text_add(&entities, "{'position': [0, 2.5, 0], 'scale': [1, 1, 30], " BLOCK "}");
    Stage *stage = stage_of("{'size': 24}", text_string(&entities));
    text_free(&entities);
    for (Slot slot = 0; slot <= SHORT_UNITS; slot++) {
        scene_select_none(&stage->level.scene);
        scene_select(&stage->level.scene, slot, true);
        assert_int_equal(send_to(stage, 4, 0, place_of(stage, slot).z), 1);
    }
    walk(stage);
    for (Slot slot = 0; slot <= SHORT_UNITS; slot++)
        assert_int_equal(place_of(stage, slot).x > 0, slot < SHORT_UNITS);
}

// A search that only spreads has no heuristic, and so gives the least cost from every cell.
TEST(on_a_small_map_every_route_is_within_three_percent_of_the_cheapest) {
    Stage *stage =
        stage_of("{'size': 36}", "{'position': [-12, 0], 'selected': true},"
                                 "{'position': [8, 1], 'scale': [0.4, 2, 6], " BLOCK "},"
                                 "{'position': [0, 1], 'scale': [16, 2, 0.4], " BLOCK "},"
                                 "{'position': [-8, -4.5], 'scale': [0.4, 2, 11], " BLOCK "}");
    send_to(stage, 12, 0, 0);
    const FlowField *flow_field = stage->game.orders.walkers.list.items[0].leg->flow_field;
    PathSearch exact = {0}, aimed = {.tuning.is_weighted = true};
    REQUIRE(path_search_prepare(&exact, flow_field->clearance_map, flow_field->need) &&
            path_search_prepare(&aimed, flow_field->clearance_map, flow_field->need) &&
            path_search_start(&exact, flow_field->goal) && path_search_flood(&exact, UINT32_MAX));
    double worst = 0;
    for (size_t i = 1; i < exact.reached.count; i += exact.reached.count / 300) {
        uint32_t start = exact.reached.items[i];
        REQUIRE(path_search_start(&aimed, flow_field->goal) &&
                path_search_reach(&aimed, &start, 1) && path_search_has_reached(&aimed, start));
        worst = greater(worst, (double)aimed.costs.items[start] / exact.costs.items[start]);
    }
    assert_near(worst, 1, 0.03);
    path_search_free(&exact);
    path_search_free(&aimed);
}

RUN_TESTS(T(a_path_is_straight_in_the_open_and_tight_round_a_wall),
          T(a_route_respects_width_height_and_the_highest_step),
          T(a_unit_goes_over_or_under_a_bridge_and_leans_on_its_ramp),
          T(a_goal_that_cannot_be_reached_gives_way_to_the_nearest_that_can),
          T(walkers_pass_each_other_and_go_round_one_that_stands),
          T(a_line_spreads_them_from_end_to_end_and_a_vast_floor_is_no_coarser),
          T(one_gets_out_from_the_middle_of_its_comrades_and_down_from_a_stack),
          T(an_order_that_nobody_can_take_says_so),
          T(random_orders_among_random_obstacles_all_end_with_nothing_overlapping),
          T(random_orders_in_the_skirmish_end_in_good_time_with_no_shivering),
          T(those_that_find_no_room_keep_their_ground),
          T(a_small_unit_on_a_vast_floor_finds_the_end_of_a_long_wall),
          T(one_that_was_put_inside_a_building_walks_out),
          T(a_long_unit_parks_along_a_lane_that_it_cannot_turn_in),
          T(waypoints_and_a_line_show_while_they_last),
          T(pathfinding_takes_the_short_way_and_not_the_one_that_starts_best),
          T(no_diagonal_step_of_a_route_cuts_the_corner_of_a_blocked_cell),
          T(a_unit_squeezes_past_its_own_team_but_an_enemy_blocks_the_gate),
          T(a_queued_order_is_planned_from_the_waypoint_before_it),
          T(a_right_click_that_slips_a_little_is_a_point_and_a_longer_drag_is_a_line),
          T(a_line_faces_away_from_the_side_that_its_units_came_from_whichever_way_it_is_drawn),
          T(with_no_floor_a_unit_walks_round_another_on_the_plane_that_they_stand_on),
          T(waypoints_show_only_while_their_units_are_selected),
          T(a_tall_unit_stops_at_a_beam_after_units_of_many_heights_were_sent_under_it),
          T(on_a_small_map_every_route_is_within_three_percent_of_the_cheapest))
