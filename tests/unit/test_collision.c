// The crowd's geometry.
#include "../support/support.h"

#include "walk/crowd/collision.h"

static Footprint random_footprint(void) {
    double angle = random_between(0, 2 * PI);
    Body body = {.half = {(float)random_between(0.1, 1), (float)random_between(0.1, 2)},
                 .height = 1,
                 .up = {0, 1, 0}};
    return footprint_at(&body, (Vec3){random_between(-3, 3), 0, random_between(-3, 3)},
                        (Vec3){sin(angle), 0, cos(angle)});
}

static Footprint moved(Footprint footprint, Vec3 velocity, double time) {
    footprint.x += (float)(velocity.x * time);
    footprint.z += (float)(velocity.z * time);
    return footprint;
}

static bool has_point_in(const Footprint *a, const Footprint *b) {
    enum { STEPS = 20 };
    Vec3 ahead = footprint_ahead(a);
    for (int i = -STEPS; i <= STEPS; i++) {
        for (int j = -STEPS; j <= STEPS; j++) {
            Vec3 point =
                vec3_along(footprint_center(a), side_of(ahead), (double)a->half[0] * i / STEPS);
            point = vec3_along(point, ahead, (double)a->half[1] * j / STEPS);
            if (vec3_length(footprint_offset_to(b, point)) < 1e-5)
                return true;
        }
    }
    return false;
}

TEST(rectangles_overlap_when_they_share_a_point) {
    int overlaps = 0;
    for (int round = 0; round < 300; round++) {
        Footprint a = random_footprint(), b = random_footprint();
        if (fabs(footprint_penetration(&a, &b)) > 0.05)
            assert_int_equal(footprints_overlap(&a, &b),
                             has_point_in(&a, &b) || has_point_in(&b, &a));
        overlaps += footprints_overlap(&a, &b);
    }
    assert_true(overlaps > 30 && overlaps < 270);
}

TEST(a_sweep_finds_the_first_touch_and_the_way_out) {
    int touches = 0;
    for (int round = 0; round < 500; round++) {
        Footprint a = random_footprint(), b = random_footprint();
        Vec3 way = vec3_normalize(horizontal_offset((Vec3){0, 0, 0}, random_vec3(-1, 1)));
        Sweep sweep = sweep_between(&a, &b);
        double time =
            sweep.gap < 0 ? sweep_distance_out(&sweep, way) : sweep_time_to_contact(&sweep, way, 0);
        for (int step = 0; step < 100 && 0.1 * step < time - 1e-3; step++) {
            Footprint on_the_way = moved(a, way, 0.1 * step);
            assert_int_equal(footprint_penetration(&on_the_way, &b) > 0, sweep.gap < 0);
        }
        if (isfinite(time)) {
            Footprint there = moved(a, way, time);
            assert_near(footprint_penetration(&there, &b), 0, 1e-4);
            touches += sweep.gap > 0;
        }
    }
    assert_true(touches > 30);
}

TEST(a_long_body_fits_a_lane_along_it_and_not_across_it) {
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 12}, 'entities': [{'position': [0, 0], "
               "'scale': [1, 1, 3]}, {'position': [0, 0], 'scale': [1, 2, 8], 'grid': [2, 1, 2.5], "
               "'selectable': false}]}");
    Stage *stage = stage_with("scene.json", 80, 60);
    NavGrid *grid = nav_grid_create(&stage->level, game_picker(&stage->game),
                                    ground_area(&stage->level), 0.125);
    ClearanceMap *map = grid ? clearance_map_create(grid, 1, 0.3f) : NULL;
    REQUIRE(map);
    Body body = body_measure(&stage->level, 0);
    const struct {
        double x, z, degrees;
        bool fits;
    } cases[] = {{0, 0, 0, true},  {0, 0, 30, false}, {0.4, 0, 0, false},
                 {4, 0, 90, true}, {5, 0, 90, false}, {5, 0, 0, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Vec3 foot = {cases[i].x, 0, cases[i].z};
        GroundPose pose = {foot,
                           {sin(radians(cases[i].degrees)), 0, cos(radians(cases[i].degrees))},
                           nav_grid_find(grid, foot)};
        assert_int_equal(ground_pose_fits(&pose, &body, map, 0), cases[i].fits);
    }
    clearance_map_release(map);
    nav_grid_release(grid);
}

RUN_TESTS(T(rectangles_overlap_when_they_share_a_point),
          T(a_sweep_finds_the_first_touch_and_the_way_out),
          T(a_long_body_fits_a_lane_along_it_and_not_across_it))
