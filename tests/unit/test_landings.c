// Pathfinding around a crate that falls when the one under it is ordered away.
#include "../support/support.h"

#include "walk/falling.h"

enum { BASE, LOAD, WALKER };

// The load is 2 wide and lands at the origin. The walker is 1 wide, and too short to touch it
// before.
static Stage *stack_and_walker(bool is_load_selectable, double walker_x, double fall_speed) {
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 40}, 'entities': ["
               "{'position': [0, 1, 0], 'scale': 2, 'speed': 9},"
               "{'position': [0, 3, 0], 'scale': 2, 'selectable': %s, 'speed': %g},"
               "{'position': [%g, 0]}], 'camera': {'position': [0, 30, 24], 'target': [0, 0, 0]}}",
               is_load_selectable ? "true" : "false", fall_speed, walker_x);
    return stage_with("scene.json", 800, 600);
}

static void order_id(Stage *stage, Slot slot, Vec3 goal, bool is_queued) {
    Game *game = &stage->game;
    size_t count = 0;
    scene_select_none(&stage->level.scene);
    scene_select(&stage->level.scene, slot, true);
    REQUIRE(walkers_give(&game->orders.walkers, &stage->level, game_picker(game),
                         &(Order){ORDER_POINT, {goal}, is_queued}, &count));
    REQUIRE(count == 1 && falling_start(&game->orders.movers, &stage->level, game_picker(game)));
}

static Vec3 place_of(const Stage *stage, Slot slot) {
    return transform_position(&stage->level.scene.transforms[slot]);
}

// Runs until all are at rest. The walker's centre must stay clear of the landed load.
static void assert_walks_around(Stage *stage) {
    for (int tick = 0; !game_is_at_rest(&stage->game); tick++) {
        REQUIRE(tick < 3600);
        game_advance(&stage->game, 1);
        Vec3 walker = place_of(stage, WALKER);
        if (place_of(stage, LOAD).y < 1.001)
            assert_true(greater(fabs(walker.x), fabs(walker.z)) > 1.25);
    }
    assert_near(place_of(stage, LOAD).y, 1, 1e-4);
}

TEST(a_route_avoids_a_crate_that_fell_before_or_after_it_was_planned) {
    static const int ticks_before_order[] = {300, 60, 1};
    for (int selectable = 0; selectable < 2; selectable++) {
        for (size_t i = 0; i < COUNT_OF(ticks_before_order); i++) {
            Stage *stage = stack_and_walker(selectable, -12, 1);
            order_id(stage, BASE, (Vec3){0, 0, 9}, false);
            game_advance(&stage->game, (uint64_t)ticks_before_order[i]);
            order_id(stage, WALKER, (Vec3){6, 0, 0}, false);
            assert_walks_around(stage);
            assert_near(horizontal_distance(place_of(stage, WALKER), (Vec3){6, 0, 0}), 0, 0.01);
        }
    }
}

TEST(a_unit_sent_to_where_a_crate_lands_stops_beside_it) {
    Stage *stage = stack_and_walker(false, -12, 3);
    order_id(stage, BASE, (Vec3){0, 0, 9}, false);
    order_id(stage, WALKER, (Vec3){0, 0, 0}, false);
    assert_walks_around(stage);
    assert_true(horizontal_distance(place_of(stage, WALKER), (Vec3){0, 0, 0}) < 2.5);
}

TEST(waypoints_outlast_a_new_route) {
    Stage *stage = stack_and_walker(false, -12, 3);
    order_id(stage, BASE, (Vec3){0, 0, 9}, false);
    order_id(stage, WALKER, (Vec3){6, 0, 0}, false);
    order_id(stage, WALKER, (Vec3){-6, 0, 0.2}, true);
    assert_walks_around(stage);
    assert_near(horizontal_distance(place_of(stage, WALKER), (Vec3){-6, 0, 0.2}), 0, 0.01);
}

RUN_TESTS(T(a_route_avoids_a_crate_that_fell_before_or_after_it_was_planned),
          T(a_unit_sent_to_where_a_crate_lands_stops_beside_it), T(waypoints_outlast_a_new_route))
