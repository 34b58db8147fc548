// Orders with `orders.path crowd`.
#include "../support/crowd_watch.h"

#define WALL "'selectable': false"
#define GATE "{'position': [0, 0], 'scale': [1, 3, 18], 'grid': [1, 2, 22], " WALL "}"
#define CART "'scale': [1.6, 1, 2.8], 'rotation': 90"

static Watch watch;

// The first `units` entities are watched, and the rest are boxes in their way.
static Stage *field_of(Slot units, const char *entities) {
    write_json("scene.json",
               "{'version': 2, 'settings': {'orders.path': 'crowd'}, 'floor': {'size': 40}, "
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

RUN_TESTS(T(a_lone_unit_goes_straight_or_tight_round_a_wall_to_the_very_point),
          T(a_mixed_group_passes_a_gate_and_forms_up_with_its_vehicles_behind),
          T(an_idle_friend_steps_out_of_a_gate_and_stays_out),
          T(two_squads_that_meet_head_on_pass_each_other_whole))
