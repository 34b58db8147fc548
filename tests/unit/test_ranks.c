// The layout of a crowd's formations.
#include "../support/support.h"

#include "walk/crowd/ranks.h"

enum { MOST = 60 };

TEST(no_formation_is_deeper_than_wide_or_has_units_within_their_spacing) {
    for (int round = 0; round < 300; round++) {
        RankedUnit units[MOST];
        size_t count = 1 + (size_t)random_below(MOST);
        int kinds = 1 + random_below(8);
        for (size_t i = 0; i < count; i++) {
            int kind = random_below(kinds);
            units[i] = (RankedUnit){(uint32_t)kind, (float)(1 + kind % 3),
                                    (float)random_between(0, 9), (float)random_between(-9, 9), 0};
        }
        REQUIRE(ranks_lay_out(units, count, round % 2 ? random_between(0.1, 20) : 0));
        double width = 0, depth = 0;
        for (const RankedUnit *a = units; a < units + count; a++) {
            for (const RankedUnit *b = units; b < units + count; b++) {
                double across = fabsf(a->across - b->across), back = fabsf(a->back - b->back);
                double spacing = (a->spacing + b->spacing) / 2;
                assert_true(a == b || greater(across, back) > spacing - 1e-3);
                width = greater(width, across + spacing);
                depth = greater(depth, back + spacing);
            }
        }
        assert_true(depth <= width * 1.001);
    }
}

TEST(large_units_stand_behind_small_ones_unless_all_of_them_come_first) {
    for (int come_first = 0; come_first < 2; come_first++) {
        RankedUnit units[15];
        for (int i = 0; i < 12; i++)
            units[i] = (RankedUnit){0, 1, (float)i, (float)(i % 4), 0};
        for (int i = 12; i < 15; i++)
            units[i] = (RankedUnit){1, 3, (float)(i - 13 - 2 * come_first), (float)i, 0};
        REQUIRE(ranks_lay_out(units, 15, 0));
        for (int i = 0; i < 12; i++) {
            assert_int_equal(units[i].back > units[12].back, come_first);
            assert_true(!i || units[i].back >= units[i - 1].back);
        }
        assert_true(units[12].back == units[14].back && units[12].across < units[14].across);
    }
}

TEST(a_line_with_room_for_all_has_them_from_end_to_end_in_the_order_they_stand) {
    RankedUnit units[] = {{0, 1, 0, 5, 0}, {1, 3, 1, -2, 0}, {0, 1, 2, 1, 0}};
    REQUIRE(ranks_lay_out(units, 3, 20));
    assert_near(units[1].across, -10, 1e-5);
    assert_near(units[0].across, 10, 1e-5);
    assert_true(units[0].back == 0 && units[1].back == 0 && units[2].back == 0);
}

RUN_TESTS(T(no_formation_is_deeper_than_wide_or_has_units_within_their_spacing),
          T(large_units_stand_behind_small_ones_unless_all_of_them_come_first),
          T(a_line_with_room_for_all_has_them_from_end_to_end_in_the_order_they_stand))
