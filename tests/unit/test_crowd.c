// Orders with `orders.path crowd`.
#include "../support/crowd_watch.h"

#include "game/describe.h"

#define WALL "'selectable': false"
#define GATE "{'position': [0, 0], 'scale': [1, 3, 18], 'grid': [1, 2, 22], " WALL "}"
#define CART "'scale': [1.6, 1, 2.8], 'rotation': 90"

static Watch watch;

// The first `units` entities are watched, and the rest are boxes in their way.
static Stage *field_of(Slot units, const char *entities) {
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 40}, "
               "'entities': [%s],"
               "'camera': {'position': [0, 30, 24], 'target': [0, 0, 0]}, 'kinds': {'box': {}}, "
               "'teams': {'red': {}}}",
               entities);
    Stage *stage = stage_with("scene.json", 800, 600);
    watch_begin(&watch, stage, units, true);
    return stage;
}

static void select_range(Stage *stage, Slot first, Slot count) {
    scene_select_none(&stage->level.scene);
    for (Slot slot = first; slot < first + count; slot++)
        scene_select(&stage->level.scene, slot, true);
}

// Returns the seconds that it took.
static double finish_within(double seconds) {
    int most = (int)(seconds * TICKS_PER_SECOND), ticks = watch_until_rest(&watch, most);
    assert_in_range(ticks, 0, most - 1);
    assert_near(greater(watch.overlap, 0), 0, 0.02);
    assert_near(greater(greater(watch.wall_overlap, watch.overhang), 0), 0, 0.07);
    assert_near(watch.slip, 0, 0.06);
    return (double)ticks / TICKS_PER_SECOND;
}

static void assert_at(const Stage *stage, Slot slot, double x, double z, double tolerance) {
    assert_near(horizontal_distance(position_of(stage, slot), (Vec3){x, 0, z}), 0, tolerance);
}

TEST(a_lone_unit_goes_straight_or_tight_round_a_wall_to_the_very_point) {
    Stage *stage = field_of(1, "{'position': [-9, 0], 'selected': true}, {'position': [0, -12], "
                               "'scale': [0.4, 2, 16], " WALL "}");
    order_to(stage, (Vec3){9, 0, 5}, 0);
    finish_within(7);
    assert_near(watch.units[0].walked, hypot(18, 5), 0.01);
    order_to(stage, (Vec3){9, 0, -10}, 0);
    finish_within(6);
    watch.units[0].walked = 0;
    order_to(stage, (Vec3){-9, 0, -10}, 0);
    finish_within(9);
    assert_near(watch.units[0].walked, 2 * hypot(9, 6.7), 0.8);
    assert_at(stage, 0, -9, -10, 1e-3);
}

TEST(a_mixed_group_passes_a_gate_and_forms_up_with_its_vehicles_behind) {
    Stage *stage =
        field_of(19, "{'position': [-8, 2], 'grid': [4, 4, 1.8], 'selected': true},"
                     "{'position': [-16, 0], 'grid': [1, 3, 4], " CART ", 'selected': true}," GATE);
    order_to(stage, (Vec3){10, 0, 0}, 0);
    finish_within(22);
    for (Slot cart = 16; cart < 19; cart++) {
        assert_true(position_of(stage, cart).x > 2);
        for (Slot slot = 0; slot < 16; slot++)
            assert_true(position_of(stage, slot).x > position_of(stage, cart).x + 2);
    }
    assert_string_equal(stage->notice.text, "");
}

TEST(an_idle_friend_steps_out_of_a_gate_and_stays_out) {
    const char *const scales[] = {"[2, 1, 2]", "[2, 3, 2]", "[1.6, 1, 3]"};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        Stage *stage =
            field_of(2, line_format("{'position': [-8, 0], 'scale': [2, 1, 2], 'selected': true},"
                                    "{'position': [0, 0], 'scale': %s}," GATE,
                                    scales[i])
                            .text);
        order_to(stage, (Vec3){10, 0, 0}, 0);
        finish_within(14);
        assert_at(stage, 0, 10, 0, 0.01);
        assert_true(vec3_length(position_of(stage, 1)) > 2);
    }
}

TEST(two_squads_that_meet_head_on_pass_each_other_whole) {
    Stage *stage = field_of(
        50,
        "{'position': [-14, 0], 'grid': [5, 5, 1.8]}, {'position': [14, 0], 'grid': [5, 5, 1.8]}");
    for (Slot squad = 0; squad < 2; squad++) {
        select_range(stage, 25 * squad, 25);
        order_to(stage, (Vec3){squad ? -14 : 14, 0, 0}, 0);
    }
    finish_within(1.3 * 28 / 3);
    for (Slot slot = 0; slot < 50; slot++)
        assert_at(stage, slot, slot < 25 ? 14 : -14, 0, 6.5);
}

static void right_click(Stage *stage, Point from, Point to) {
    send(stage, (Event){.type = EVENT_MOVE, .point = from});
    send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_RIGHT});
    send(stage, (Event){.type = EVENT_MOVE, .point = to});
    send(stage, (Event){.type = EVENT_BUTTON_UP, .button = BUTTON_RIGHT});
}

static double total_walked(void) {
    double total = 0;
    for (Slot slot = 0; slot < watch.count; slot++)
        total += watch.units[slot].walked;
    return total;
}

TEST(a_right_click_passes_through_units_so_the_same_one_twice_moves_nobody) {
    Stage *stage = field_of(9, "{'position': [-10, 0], 'grid': [3, 3, 1.8], 'selected': true}, "
                               "{'position': [0, 15, 12], 'scale': 2}");
    right_click(stage, (Point){399.5, 299.5}, (Point){399.5, 299.5});
    assert_near(vec3_length(stage->game.orders.last.ends[0]), 0, 1e-3);
    finish_within(6);
    double walked = total_walked();
    right_click(stage, (Point){399.5, 299.5}, (Point){399.5, 299.5});
    assert_true(finish_within(1) == 0 && total_walked() == walked);
}

TEST(a_group_that_is_sent_to_its_own_middle_stays_unless_it_is_scattered) {
    for (int spacing = 2; spacing <= 9; spacing += 7) {
        Stage *stage = field_of(
            12, line_format("{'position': [0, 0], 'grid': [4, 3, %d], 'selected': true}", spacing)
                    .text);
        order_to(stage, (Vec3){0.2, 0, 0}, 0);
        finish_within(8);
        assert_int_equal(total_walked() > 0, spacing > 2);
    }
}

TEST(ctrl_keeps_an_arrangement_even_one_too_tight_to_turn_in) {
    Stage *stage = field_of(7, "{'position': [-12, 5], 'grid': [3, 2, 1.1], 'selected': true}, "
                               "{'position': [-12, 10], " CART ", 'selected': true}");
    Vec3 before[7], middle = {0, 0, 0};
    for (Slot slot = 0; slot < 7; slot++)
        middle = vec3_along(middle, before[slot] = position_of(stage, slot), 1.0 / 7);
    order_to(stage, (Vec3){10, 0, -3}, MODIFIER_CTRL);
    finish_within(12);
    for (Slot slot = 0; slot < 7; slot++)
        assert_at(stage, slot, before[slot].x - middle.x + 10, before[slot].z - middle.z - 3, 0.01);
}

TEST(a_group_keeps_the_pace_of_its_slowest_unless_told_not_to) {
    for (int is_own = 0; is_own < 2; is_own++) {
        Stage *stage = field_of(2, "{'position': [-15, -2], 'speed': 2, 'selected': true}, "
                                   "{'position': [-15, 2], 'speed': 6, 'selected': true}");
        set(stage, "orders.pace", is_own ? "own" : "slowest");
        order_to(stage, (Vec3){15, 0, 0}, 0);
        watch_ticks(&watch, 4 * TICKS_PER_SECOND);
        assert_near(position_of(stage, 0).x, -7, 0.3);
        assert_near(position_of(stage, 1).x, is_own ? 9 : -7, 0.9);
    }
}

TEST(a_line_crosses_a_wall_and_a_short_one_is_no_file) {
    Stage *stage = field_of(12, "{'position': [0, 14], 'grid': [4, 3, 1.8], 'selected': true}, "
                                "{'position': [0, -2], 'scale': [0.4, 2, 12], " WALL "}");
    order_along(stage, (Vec3){-15, 0, 0}, (Vec3){15, 0, 0}, 0);
    finish_within(9);
    int west = 0;
    for (Slot slot = 0; slot < 12; slot++) {
        assert_near(position_of(stage, slot).z, 0, 0.01);
        west += position_of(stage, slot).x < 0;
    }
    assert_int_equal(west, 6);
    order_along(stage, (Vec3){10, 0, 13}, (Vec3){10.5, 0, 13}, 0);
    finish_within(15);
    for (Slot slot = 0; slot < 12; slot++)
        assert_near(position_of(stage, slot).z, 11, 2.01);
}

TEST(queued_lines_leave_no_straggler_and_each_is_planned_when_it_starts) {
    Stage *stage = field_of(20, "{'position': [-12, 12], 'grid': [5, 4, 1.8], 'selected': true}");
    order_along(stage, (Vec3){-15, 0, -8}, (Vec3){-3, 0, -8}, 0);
    order_along(stage, (Vec3){8, 0, -14}, (Vec3){8, 0, -2}, MODIFIER_SHIFT);
    order_along(stage, (Vec3){-2, 0, 12}, (Vec3){15, 0, 12}, MODIFIER_SHIFT);
    const Leg *leg = stage->game.orders.crowd.agents.list.items[0].leg;
    assert_true(leg->flow_field && !leg->next->flow_field && !leg->next->next->flow_field);
    assert_true(game_describe(&stage->game, NULL).overlay->layers[VIEW_MAIN].count > 100);
    finish_within(30);
    for (Slot slot = 0; slot < 20; slot++)
        assert_near(position_of(stage, slot).z, 11.1, 0.91);
}

TEST(an_enemy_that_closes_a_gate_before_or_after_the_order_ends_it_with_a_notice) {
    for (int is_later = 0; is_later < 2; is_later++) {
        Stage *stage =
            field_of(5, line_format("{'position': [-14, 0], 'grid': [2, 2, 1.8]}, {'position': "
                                    "[%d, 0], 'scale': 2.4, 'team': 'red'}," GATE,
                                    5 * is_later)
                            .text);
        select_range(stage, 0, 4);
        order_to(stage, (Vec3){12, 0, 8}, 0);
        select_range(stage, 4, 1);
        if (is_later)
            order_to(stage, (Vec3){0, 0, 0}, MODIFIER_CTRL);
        finish_within(25);
        assert_has(stage->notice.text, "could get there");
        assert_at(stage, 4, 0, 0, 0.01);
        for (Slot slot = 0; slot < 4; slot++)
            assert_true(position_of(stage, slot).x < 0);
    }
}

TEST(a_truck_backs_out_of_a_lane_that_it_cannot_turn_in) {
    Stage *stage =
        field_of(1, "{'position': [4, 0], 'scale': [1, 1, 4], 'rotation': 90, 'selected': true},"
                    "{'position': [4, 0], 'scale': [12, 2, 0.5], 'grid': [1, 2, 2.4], " WALL
                    "}, {'position': [10, 0], 'scale': [0.5, 2, 3], " WALL "}");
    order_to(stage, (Vec3){-10, 0, 6}, 0);
    finish_within(14);
    assert_at(stage, 0, -10, 6, 0.01);
}

TEST(vehicles_queue_for_a_gate_without_turning_to_and_fro) {
    Stage *stage = field_of(6, "{'position': [-12, 0], 'grid': [2, 3, 3.6], " CART
                               ", 'selected': true}," GATE);
    order_to(stage, (Vec3){12, 0, 0}, 0);
    finish_within(18);
    assert_int_equal(watch_most_reversals(&watch), 0);
    for (Slot slot = 0; slot < 6; slot++)
        assert_true(position_of(stage, slot).x > 6 && watch.units[slot].turned < 1.5 * PI);
}

TEST(a_load_falls_only_once_its_base_is_out_from_under_it) {
    for (int is_selectable = 0; is_selectable < 2; is_selectable++) {
        Stage *stage = field_of(2, line_format("{'position': [0, 0], 'speed': 0.5, 'selected': "
                                               "true}, {'position': [0, 1.5, 0], 'selectable': %s}",
                                               is_selectable ? "true" : "false")
                                       .text);
        order_to(stage, (Vec3){3, 0, 0}, 0);
        finish_within(8);
        assert_near(position_of(stage, 1).y, 0.5, 1e-4);
    }
}

TEST(units_that_begin_in_each_other_or_in_a_building_walk_out) {
    Stage *stage = field_of(0, "{'position': [-8, 0], 'grid': [3, 2, 0.2], 'selected': true}, "
                               "{'position': [0, 8], 'selected': true},"
                               "{'position': [0, 8], 'scale': [4, 3, 4], 'speed': 0}");
    order_to(stage, (Vec3){8, 0, -4}, 0);
    finish_within(15);
    watch_begin(&watch, stage, 7, true);
    order_to(stage, (Vec3){8, 0, -14}, 0);
    finish_within(8);
    for (Slot slot = 0; slot < 7; slot++)
        assert_at(stage, slot, 8, -14, 3.5);
}

TEST(an_army_stays_wide_among_posts) {
    Text entities = {0};
    text_add(
        &entities,
        "{'position': [-14, 0], 'grid': [7, 14, 1.2], 'scale': [0.6, 1.6, 0.5], 'selected': true}");
    for (int i = 0; i < 20; i++)
        text_printf(&entities, ", {'position': [%f, %f], 'scale': [0.8, 3, 0.8], " WALL "}",
                    random_between(-8, 8), random_between(-12, 12));
    Stage *stage = field_of(98, entities.bytes);
    text_free(&entities);
    order_to(stage, (Vec3){14, 0, 0}, 0);
    finish_within(1.7 * 28 / 3);
    for (Slot slot = 0; slot < 98; slot++)
        assert_at(stage, slot, 14, 0, 9);
}

TEST(units_go_into_and_back_out_of_a_lane_with_little_to_spare) {
    for (int tenths = 20; tenths <= 26; tenths += 2) {
        Stage *stage = field_of(
            1,
            line_format("{'position': [-15, 0], 'scale': [1.6, 1.2, 4.5], 'rotation': 90, "
                        "'selected': true},"
                        "{'position': [0, 0], 'scale': [20, 2, 1], 'grid': [1, 2, %g], " WALL "}",
                        1.2 + tenths / 10.0)
                .text);
        order_to(stage, (Vec3){4, 0, 0}, 0);
        finish_within(8);
        assert_at(stage, 0, 4, 0, 0.01);
        order_to(stage, (Vec3){-16, 0, 0}, 0);
        finish_within(9);
        assert_at(stage, 0, -16, 0, 0.01);
    }
}

TEST(a_square_vehicle_across_a_narrow_gate_makes_way) {
    Stage *stage = field_of(
        2, "{'position': [-8, 0], 'selected': true}, {'position': [0, 0], 'scale': [2, 1, 2]},"
           "{'position': [0, 0], 'scale': [1, 3, 18.5], 'grid': [1, 2, 21.5], " WALL "}");
    order_to(stage, (Vec3){8, 0, 0}, 0);
    finish_within(12);
    assert_at(stage, 0, 8, 0, 0.01);
}

TEST(two_trucks_park_on_a_deck_that_they_cannot_turn_on) {
    Stage *stage = field_of(
        0,
        "{'position': [-17, 0], 'grid': [1, 2, 5], 'scale': [1.6, 1.2, 4.5], 'selected': true},"
        "{'position': [-7, 1.3, 0], 'scale': [10.5, 0.3, 4], 'rotation': [0, 0, 16.7], " WALL "},"
        "{'position': [3, 2.8, 0], 'scale': [10, 0.3, 4], " WALL "}");
    order_to(stage, (Vec3){5, 2.95, 0}, 0);
    finish_within(25);
    assert_true(position_of(stage, 0).y > 3 && position_of(stage, 1).y > 3);
}

TEST(a_whole_stack_that_is_ordered_away_ends_on_the_ground) {
    Stage *stage = field_of(4, "{'position': [-10, 0.5, 0]}, {'position': [-10, 1.5, 0]}, "
                               "{'position': [-10, 2.5, 0]}, {'position': [-10, 3.5, 0]}");
    select_range(stage, 0, 4);
    order_to(stage, (Vec3){10, 0, 0}, 0);
    finish_within(15);
    for (Slot slot = 0; slot < 4; slot++)
        assert_near(position_of(stage, slot).y, 0.5, 1e-4);
}

TEST(the_ground_under_a_deck_is_not_the_same_order_as_the_deck) {
    Stage *stage = field_of(
        0,
        "{'position': [-15, 0], 'selected': true},"
        "{'position': [-7, 1.3, 0], 'scale': [10.5, 0.3, 4], 'rotation': [0, 0, 16.7], " WALL "},"
        "{'position': [3, 2.8, 0], 'scale': [10, 0.3, 4], " WALL "}");
    for (int is_up = 1; is_up >= 0; is_up--) {
        order_to(stage, (Vec3){5, 2.95 * is_up, 0}, 0);
        finish_within(15);
        assert_near(position_of(stage, 0).y, 0.5 + 2.95 * is_up, 1e-3);
    }
}

TEST(a_unit_that_was_turned_by_a_straight_order_keeps_that_heading) {
    Stage *stage = field_of(0, "{'position': [-10, 0]}, {'position': [-15, 12], 'speed': 1}");
    select_range(stage, 1, 1);
    order_to(stage, (Vec3){15, 0, 12}, 0);
    select_range(stage, 0, 1);
    set(stage, "orders.path", "straight");
    right_click(stage, (Point){399.5, 299.5}, (Point){399.5, 299.5});
    stage_advance(stage, 5 * TICKS_PER_SECOND);
    set(stage, "orders.path", "crowd");
    order_to(stage, (Vec3){8, 0, 0}, 0);
    stage_advance(stage, 2);
    assert_near(transform_column(&stage->level.scene.transforms[0], 2).x, 1, 1e-3);
}

TEST(goals_that_differ_only_in_their_last_digits_give_one_walk) {
    Vec3 ends[2][12];
    for (int run = 0; run < 2; run++) {
        Stage *stage =
            field_of(12, "{'position': [-8, 5], 'grid': [4, 3, 1.8], 'selected': true}," GATE);
        order_to(stage, (Vec3){9.37 + 0.004 * run, 0, 4.11 - 0.003 * run}, 0);
        finish_within(15);
        for (Slot slot = 0; slot < 12; slot++)
            ends[run][slot] = position_of(stage, slot);
    }
    for (Slot slot = 0; slot < 12; slot++)
        assert_true(vec3_equal(ends[0][slot], ends[1][slot]));
}

RUN_TESTS(T(a_lone_unit_goes_straight_or_tight_round_a_wall_to_the_very_point),
          T(a_mixed_group_passes_a_gate_and_forms_up_with_its_vehicles_behind),
          T(an_idle_friend_steps_out_of_a_gate_and_stays_out),
          T(two_squads_that_meet_head_on_pass_each_other_whole),
          T(a_right_click_passes_through_units_so_the_same_one_twice_moves_nobody),
          T(a_group_that_is_sent_to_its_own_middle_stays_unless_it_is_scattered),
          T(ctrl_keeps_an_arrangement_even_one_too_tight_to_turn_in),
          T(a_group_keeps_the_pace_of_its_slowest_unless_told_not_to),
          T(a_line_crosses_a_wall_and_a_short_one_is_no_file),
          T(queued_lines_leave_no_straggler_and_each_is_planned_when_it_starts),
          T(an_enemy_that_closes_a_gate_before_or_after_the_order_ends_it_with_a_notice),
          T(a_truck_backs_out_of_a_lane_that_it_cannot_turn_in),
          T(vehicles_queue_for_a_gate_without_turning_to_and_fro),
          T(a_load_falls_only_once_its_base_is_out_from_under_it),
          T(units_that_begin_in_each_other_or_in_a_building_walk_out),
          T(an_army_stays_wide_among_posts),
          T(units_go_into_and_back_out_of_a_lane_with_little_to_spare),
          T(a_square_vehicle_across_a_narrow_gate_makes_way),
          T(two_trucks_park_on_a_deck_that_they_cannot_turn_on),
          T(a_whole_stack_that_is_ordered_away_ends_on_the_ground),
          T(the_ground_under_a_deck_is_not_the_same_order_as_the_deck),
          T(a_unit_that_was_turned_by_a_straight_order_keeps_that_heading),
          T(goals_that_differ_only_in_their_last_digits_give_one_walk))
