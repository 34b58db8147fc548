// Random orders to mixed units among random obstacles, checked on every tick by true footprints.
// tests/shell/determinism compares such walks at -O0 and -O2.
#include "../support/crowd_watch.h"

enum { LONGEST_ORDER_TICKS = 120 * TICKS_PER_SECOND };

static Watch watch;

// Sends all to open ground, and returns how many get there.
static int gather_all(Stage *stage) {
    Vec3 goal = {0, level_height_at(&stage->level, 0, 13), 13};
    scene_select_all(&stage->level.scene);
    order_to(stage, goal, 0);
    assert_true(watch_until_rest(&watch, LONGEST_ORDER_TICKS) < LONGEST_ORDER_TICKS);
    int arrived = 0;
    for (Slot slot = 0; slot < RANDOM_UNITS; slot++)
        arrived += horizontal_distance(position_of(stage, slot), goal) < 13;
    return arrived;
}

static void play_random_orders(Stage *stage) {
    watch_begin(&watch, stage, RANDOM_UNITS, true);
    for (int order = 1; order <= 4; order++) {
        give_random_order(stage);
        watch_ticks(&watch, random_below(300));
        if (order % 2 == 0)
            assert_true(watch_until_rest(&watch, LONGEST_ORDER_TICKS) < LONGEST_ORDER_TICKS);
    }
}

TEST(nothing_overlaps_or_shivers_every_order_ends_and_nearly_all_arrive) {
    enum { ROUNDS = 4 };
    int arrived = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Stage *stage = stage_random_field(round % 2);
        play_random_orders(stage);
        arrived += gather_all(stage);
        assert_true(watch.overlap < 0.03);
        assert_true(watch.wall_overlap < 0.07 && watch.overhang < 0.07);
        assert_true(watch.slip < 0.06);
        assert_in_range(watch_most_reversals(&watch), 0, 5);
    }
    assert_true(arrived >= 0.95 * ROUNDS * RANDOM_UNITS);
}

TEST(the_skirmishs_camp_crosses_the_bridge_in_good_time) {
    Stage *stage = stage_with("skirmish", 800, 600);
    static const Slot vehicles[] = {16, 17, 19, 20};
    for (Slot slot = 0; slot < 12 + COUNT_OF(vehicles); slot++)
        scene_select(&stage->level.scene, slot < 12 ? slot : vehicles[slot - 12], true);
    watch_begin(&watch, stage, 21, false);
    order_to(stage, (Vec3){12, 0.6, 2}, 0);
    assert_in_range(watch_until_rest(&watch, LONGEST_ORDER_TICKS), 0, 24 * TICKS_PER_SECOND);
    assert_true(watch.overlap < 0.03 && watch.slip < 0.06);
    for (uint32_t i = 0; i < stage->level.scene.selected_count; i++)
        assert_true(position_of(stage, stage->level.scene.selected[i]).x > 8);
}

// In this field, an idle truck that cannot get clear shuffles for each of two walkers in turn.
TEST(an_idle_unit_that_keeps_shuffling_keeps_no_order_alive) {
    random_restart(1948075);
    play_random_orders(stage_random_field(false));
}

RUN_TESTS(T(nothing_overlaps_or_shivers_every_order_ends_and_nearly_all_arrive),
          T(the_skirmishs_camp_crosses_the_bridge_in_good_time),
          T(an_idle_unit_that_keeps_shuffling_keeps_no_order_alive))
