// The lasso, against boxes of one pixel and a plain count of windings.
#include "../support/posed.h"

#include "core/pick/box.h"

enum { WIDTH = 160, HEIGHT = 120, MAX_POINTS = 9 };

typedef struct {
    Point points[2 * MAX_POINTS];
    size_t count;
} Track;

// Its points are in no order, so it usually crosses itself. Some go round twice.
static Track random_path(double size) {
    Track path = {.count = 1 + (size_t)random_below(MAX_POINTS)};
    Point corner = {random_between(-10, WIDTH - size + 10),
                    random_between(-10, HEIGHT - size + 10)};
    for (size_t i = 0; i < path.count; i++)
        path.points[i] = path.points[path.count + i] =
            (Point){corner.x + random_between(0, size), corner.y + random_between(0, size)};
    path.count *= random_below(4) ? 1 : 2;
    return path;
}

static bool winds_round(const Track *path, Point at) {
    double angle = 0;
    for (size_t i = 0; i < path->count; i++) {
        Point a = path->points[i], b = path->points[(i + 1) % path->count];
        angle += remainder(atan2(b.y - at.y, b.x - at.x) - atan2(a.y - at.y, a.x - at.x), 2 * PI);
    }
    return fabs(angle) > PI;
}

static bool passes_through_pixel(const Track *path, Point at) {
    for (size_t i = 0; i < path->count; i++) {
        Point a = path->points[i], b = path->points[(i + 1) % path->count],
              way = {b.x - a.x, b.y - a.y};
        double share = clamp(((at.x - a.x) * way.x + (at.y - a.y) * way.y) /
                                 greater(way.x * way.x + way.y * way.y, 1e-12),
                             0, 1);
        if (point_distance(at, (Point){a.x + share * way.x, a.y + share * way.y}) < 0.71)
            return true;
    }
    return false;
}

static uint64_t take_bits(SlotList *found) {
    uint64_t bits = 0;
    for (size_t i = 0; i < found->count; i++)
        bits |= (uint64_t)1 << found->items[i];
    ARRAY_FREE(found);
    return bits;
}

static Stage *stage_of_scatter(int round) {
    static const char *const shapes[] = {"full", "full", "circle", "frame"};
    write_scatter("scene.json", 50, 5);
    Stage *stage = stage_with("scene.json", WIDTH, HEIGHT);
    set(stage, "view.shape", shapes[round % 4]);
    if (round % 3)
        pose_at_random(&stage->level.scene, stage->level.scene.entities[0].mesh);
    look_from(stage, random_vec3(-9, 9), random_vec3(-1, 1));
    return stage;
}

TEST(a_lasso_takes_what_its_pixels_take_on_any_pose_and_in_any_view) {
    Lasso lasso = {0};
    int taken = 0, spared = 0;
    for (int round = 0; round < 8; round++) {
        Game *game = &stage_of_scatter(round)->game;
        Layout layout = game_layout(game);
        Pane pane = layout_pane(&layout, VIEW_MAIN);
        const Picker *picker = game_picker(game);
        for (int i = 0; i < 10; i++) {
            Track path = random_path(i ? 20 : 50);
            SlotList found = {0};
            REQUIRE(lasso_set(&lasso, path.points, path.count, 1));
            uint64_t surely = 0, perhaps = 0, shown = 0;
            for (int y = lasso.bounds.top; y < lasso.bounds.bottom; y++) {
                for (int x = lasso.bounds.left; x < lasso.bounds.right; x++) {
                    bool is_inside = winds_round(&path, (Point){x, y}),
                         is_on_path = passes_through_pixel(&path, (Point){x, y});
                    if (!is_inside && !is_on_path)
                        continue;
                    REQUIRE(
                        pick_box_through(picker, &pane.view, (Rect){x, y, x + 1, y + 1}, &found));
                    uint64_t here = take_bits(&found);
                    Slot seen = pick_pixel(picker, &pane, (Pixel){x + 0.5, y + 0.5}).slot;
                    perhaps |= here;
                    surely |= is_on_path ? 0 : here;
                    shown |= is_inside && picker_can_select(picker, seen) ? (uint64_t)1 << seen : 0;
                }
            }
            REQUIRE(pick_lasso_through(picker, &pane.view, &lasso, &found));
            uint64_t through = take_bits(&found);
            assert_true(!(surely & ~through) && !(through & ~perhaps));
            REQUIRE(pick_lasso_visible(picker, &game->selector.visibility, &pane, &lasso, &found));
            assert_int_equal(take_bits(&found), shown);
            REQUIRE(pick_box_through(picker, &pane.view, lasso.bounds, &found));
            taken += through != 0;
            spared += take_bits(&found) != through;
        }
    }
    assert_true(taken > 20 && spared > 10);
    lasso_free(&lasso);
}

TEST(a_lasso_along_the_edges_of_a_box_takes_just_what_the_box_takes) {
    Lasso lasso = {0};
    for (int round = 0; round < 8; round++) {
        Game *game = &stage_of_scatter(4 * round)->game;
        View view = game_layout(game).views[VIEW_MAIN];
        for (int i = 0; i < 100; i++) {
            int x = random_below(WIDTH), y = random_below(HEIGHT);
            Rect box = {x, y, x + 1 + random_below(40), y + 1 + random_below(40)};
            double left = x - 0.5, top = y - 0.5, right = box.right - 0.5,
                   bottom = box.bottom - 0.5;
            SlotList found = {0};
            REQUIRE(lasso_set(&lasso,
                              (Point[]){{left, top}, {right, top}, {right, bottom}, {left, bottom}},
                              4, 1));
            REQUIRE(pick_box_through(game_picker(game), &view, box, &found));
            uint64_t boxed = take_bits(&found);
            REQUIRE(pick_lasso_through(game_picker(game), &view, &lasso, &found));
            assert_int_equal(take_bits(&found), boxed);
        }
    }
    lasso_free(&lasso);
}

RUN_TESTS(T(a_lasso_takes_what_its_pixels_take_on_any_pose_and_in_any_view),
          T(a_lasso_along_the_edges_of_a_box_takes_just_what_the_box_takes))
