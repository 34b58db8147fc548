// `camera.bounds`, and the camera over hills.
#include "../support/hills.h"
#include "../support/support.h"

#include "core/pick/ray.h"

#include <string.h>

static double peak(double x, double z) {
    return exp(-9 * (x * x + z * z));
}

static Stage *stage_of(void) {
    write_hills("hills.png", 65, 65, peak);
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 60, 'heightmap': 'hills.png', 'height': 9},"
               "'entities': [{'position': [20, 5], 'scale': [4, 10, 4], 'speed': 0}]}");
    return stage_with("scene.json", 320, 240);
}

static void assert_clear_and_over_the_map(Stage *stage) {
    Vec3 eye = stage->game.camera.position;
    assert_true(eye.y > level_height_at(&stage->level, eye.x, eye.z) + 0.2);
    assert_true(eye.y > 10.2 || fabs(eye.x - 20) > 2.2 || fabs(eye.z - 5) > 2.2);
    int shown = 0;
    for (int y = 4; y < 240; y += 8)
        for (int x = 16; x < 320; x += 32)
            shown += game_pick(&stage->game, (Point){x, y}) != NO_SLOT;
    assert_in_range(shown, 6, 300);
}

static void pan_over_a_hill_and_a_tower(bool follows_ground) {
    Stage *stage = stage_of();
    stage->game.settings.behavior.camera_follows_ground = follows_ground;
    double start = level_height_at(&stage->level, -25, 2),
           end = level_height_at(&stage->level, 30, 2);
    look_from(stage, (Vec3){-25, 3, 5}, (Vec3){-25, start, 2});
    send(stage, (Event){.type = EVENT_KEY_DOWN,
                        .key = stage->game.settings.bindings.chords[ACTION_RIGHT][0].key});
    double highest = 0;
    for (int tick = 0; tick < 4000; tick++) {
        Vec3 before = stage->game.camera.position;
        game_advance(&stage->game, 1);
        assert_near(stage->game.camera.position.y, before.y, 0.35);
        highest = greater(highest, before.y);
        if (tick % 10 == 0)
            assert_clear_and_over_the_map(stage);
    }
    assert_true(highest > 10.2);
    assert_near(stage->game.camera.position.y, follows_ground ? 3 - start + end : 3, 1e-6);
    assert_near(stage->game.camera.position.x, 30, 1e-4);
}

TEST(a_pan_rides_smoothly_over_a_hill_and_a_tower_and_comes_down_again) {
    pan_over_a_hill_and_a_tower(false);
    pan_over_a_hill_and_a_tower(true);
}

TEST(no_moves_of_the_players_lose_the_map_or_enter_anything) {
    Stage *stage = stage_of();
    look_from(stage, (Vec3){0, 30, 30}, (Vec3){0, 0, 0});
    for (int move = 0; move < 600; move++) {
        Key key = stage->game.settings.bindings.chords[ACTION_FORWARD + random_below(10)][0].key;
        send(stage, (Event){.type = EVENT_BUTTON_DOWN,
                            .button = random_below(3) ? BUTTON_LEFT : BUTTON_MIDDLE});
        send(stage, (Event){.type = EVENT_MOVE, .point = {random_below(320), random_below(240)}});
        send(stage, (Event){.type = EVENT_WHEEL, .steps = random_between(-8, 9)});
        assert_clear_and_over_the_map(stage);
        send(stage, (Event){.type = EVENT_KEY_DOWN, .key = key});
        game_advance(&stage->game, (uint64_t)random_below(90));
        send(stage, (Event){.type = EVENT_BLUR});
        assert_clear_and_over_the_map(stage);
    }
}

static Vec3 camera_after_lifting(int lifted) {
    write_json("scene.json", "{'floor': {'size': 60}, 'camera': {'position': [0, 10, 10], "
                             "'target': [0, 0, 0]}, 'entities': [{}]}");
    Stage *stage = stage_with("scene.json", 320, 240);
    int kept = 3 - lifted;
    // The same two places, pressed in either order.
    for (int finger = 1; finger <= 2; finger++)
        send(stage, (Event){.type = EVENT_TOUCH_DOWN,
                            .finger = finger,
                            .point = {finger == kept ? 100 : 200, 120}});
    send(stage, (Event){.type = EVENT_TOUCH_UP, .finger = lifted, .point = {200, 120}});
    send(stage, (Event){.type = EVENT_TOUCH_MOVE, .finger = kept, .point = {140, 120}});
    return stage->game.camera.position;
}

TEST(whichever_finger_is_lifted_after_a_pinch_the_other_drags_the_ground) {
    Vec3 first = camera_after_lifting(1), second = camera_after_lifting(2);
    assert_true(second.x < -1);
    assert_near(vec3_length(vec3_sub(first, second)), 0, 1e-9);
}

TEST(centring_goes_to_the_largest_cluster_on_whichever_side_it_lies) {
    for (int side = -1; side <= 1; side += 2) {
        write_json("scene.json",
                   "{'version': 2, 'floor': {'size': 200}, 'camera': {'position': [0, 10, 10], "
                   "'target': [0, 0, 0]},"
                   "'entities': [{'position': [%d, 0], 'grid': [3, 1, 2], 'selected': true},"
                   "{'position': [%d, 0], 'grid': [2, 1, 2], 'selected': true}]}",
                   50 * side, -50 * side);
        Stage *stage = stage_with("scene.json", 320, 240);
        send(stage, (Event){.type = EVENT_KEY_DOWN,
                            .key = stage->game.settings.bindings.chords[ACTION_CENTER][0].key});
        assert_near(stage->game.camera.position.x, 50 * side, 1e-3);
    }
}

static double waves[6][4], terrace;

// Rolling hills, cut into terraces with sheer sides if `terrace` is set.
static double random_hills(double x, double z) {
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(waves); i++)
        sum += waves[i][0] * sin(waves[i][1] * x + waves[i][2] * z + waves[i][3]);
    double share = clamp(0.5 + sum / 4, 0, 1);
    return terrace ? floor(share / terrace) * terrace : share;
}

static Stage *stage_of_random_hills(bool has_cliffs) {
    for (size_t i = 0; i < COUNT_OF(waves); i++)
        memcpy(waves[i],
               (double[]){random_between(0.2, 1), random_between(-7, 7), random_between(-7, 7),
                          random_between(0, 7)},
               sizeof waves[i]);
    terrace = has_cliffs ? 0.34 : 0;
    write_hills("hills.png", 65, 65, random_hills);
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 100, 'heightmap': 'hills.png', 'height': %f},"
               "'entities': [{'position': [30, 30], 'selected': true}]}",
               random_between(5, 25));
    Stage *stage = stage_with("scene.json", 320, 240);
    Vec3 ground = {0, level_height_at(&stage->level, 0, 0), 0};
    look_from(stage, vec3_add(ground, (Vec3){0, 28, 12}), ground);
    return stage;
}

static void hold(Stage *stage, Action action, int ticks) {
    Key key = stage->game.settings.bindings.chords[action][0].key;
    send(stage, (Event){.type = EVENT_KEY_DOWN, .key = key});
    game_advance(&stage->game, (uint64_t)ticks);
    send(stage, (Event){.type = EVENT_KEY_UP, .key = key});
}

static Vec3 ground_in_the_middle(Stage *stage) {
    const Camera *camera = &stage->game.camera;
    Ray ray = {camera->position, camera_forward(camera), INFINITY};
    return vec3_along(ray.origin, ray.direction,
                      pick_ray_on(game_picker(&stage->game), stage->level.floor, &ray).distance);
}

static double zoom_of(Stage *stage) {
    return vec3_length(vec3_sub(ground_in_the_middle(stage), stage->game.camera.position));
}

TEST(over_random_hills_the_camera_never_enters_the_ground_or_jumps) {
    for (int map = 0; map < 6; map++) {
        Stage *stage = stage_of_random_hills(map % 2);
        const Camera *camera = &stage->game.camera;
        const FollowerState *follower = &stage->game.camera_memory.follower;
        hold(stage, ACTION_LEFT, 1);
        for (int move = 0; move < 60; move++) {
            Action action = (Action)(ACTION_FORWARD + random_below(10));
            send(stage,
                 (Event){.type = EVENT_MOVE, .point = {random_below(320), random_below(240)}});
            send(stage, (Event){.type = EVENT_WHEEL, .steps = random_between(-3, 4)});
            for (int ticks = random_below(80); ticks >= 0; ticks--) {
                Vec3 before = camera->position;
                double height = greater(follower->unlifted.position.y - follower->ground_y, 0.5);
                assert_true(before.y > level_height_at(&stage->level, before.x, before.z) + 0.2);
                hold(stage, action, 1);
                // An orbit at the flattest tilt is the quickest move, at a tenth of the height.
                assert_true(vec3_length(vec3_sub(camera->position, before)) < 0.15 * height);
            }
        }
    }
}

TEST(over_random_hills_the_keys_bring_every_place_to_the_middle_of_the_view) {
    for (int map = 0; map < 4; map++) {
        Stage *stage = stage_of_random_hills(map % 2);
        const Camera *camera = &stage->game.camera;
        hold(stage, ACTION_ZOOM_IN, 1 + random_below(70));
        for (int i = 0; i < 8; i++) {
            Vec3 place =
                i < 4 ? (Vec3){i % 2 ? 50 : -50, 0, i / 2 ? 50 : -50} : random_vec3(-50, 50);
            place.y = level_height_at(&stage->level, place.x, place.z);
            const FollowerState *follower = &stage->game.camera_memory.follower;
            Vec3 off = {0, 0, 0};
            int tick = 0;
            do {
                Vec3 forward = camera_forward(camera);
                off = vec3_sub(place,
                               vec3_along(camera->position, forward,
                                          (follower->ground_y - camera->position.y) / forward.y));
                if (fabs(off.x) > fabs(off.z))
                    hold(stage, off.x > 0 ? ACTION_RIGHT : ACTION_LEFT, 1);
                else
                    hold(stage, off.z > 0 ? ACTION_BACK : ACTION_FORWARD, 1);
            } while (++tick < 5000 && hypot(off.x, off.z) > 0.6);
            assert_true(tick < 5000);
            assert_near(follower->ground_y,
                        level_height_at(&stage->level, place.x - off.x, place.z - off.z), 2);
        }
    }
}

TEST(panning_centring_and_the_minimap_keep_the_zoom_over_a_hill) {
    write_hills("hills.png", 65, 65, peak);
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 100, 'heightmap': 'hills.png', 'height': 16},"
               "'entities': [{'position': [0, 0], 'selected': true}]}");
    Stage *stage = stage_with("scene.json", 640, 480);
    look_from(stage, (Vec3){-45, 12, 8}, (Vec3){-45, 0, 0});
    double zoom = zoom_of(stage);
    for (int tick = 0; tick < 330; tick++) {
        double x = stage->game.camera.position.x;
        hold(stage, ACTION_RIGHT, 1);
        assert_near(zoom_of(stage), zoom, 1e-3);
        assert_near(stage->game.camera.position.x - x, 0.26, 0.002);
    }
    hold(stage, ACTION_CENTER, 0);
    assert_near(zoom_of(stage), zoom, 0.05);
    assert_int_equal(game_pick(&stage->game, (Point){320, 240}), 0);
    set(stage, "minimap", "on");
    Pixel middle = rect_center(game_layout(&stage->game).views[VIEW_MINIMAP].region.rect);
    send(stage, (Event){.type = EVENT_MOVE, .point = {middle.x, middle.y}});
    send(stage, (Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_LEFT});
    for (int step = 0; step < 30; step++) {
        send(stage, (Event){.type = EVENT_MOVE, .point = {middle.x + step, middle.y}});
        assert_near(zoom_of(stage), zoom, 1e-3);
    }
    assert_true(stage->game.camera.position.x > 15);
}

TEST(the_wheel_keeps_the_hillside_under_the_pointer) {
    Stage *stage = stage_of();
    look_from(stage, (Vec3){-8, 25, 20}, (Vec3){-8, 0, 0});
    Layout layout = game_layout(&stage->game);
    Vec3 summit = {0, 9, 0};
    Pixel before = view_pixel_of(&layout.views[VIEW_MAIN], summit);
    send(stage, (Event){.type = EVENT_MOVE, .point = {before.x - 0.5, before.y - 0.5}});
    for (int step = 0; step < 8; step++)
        send(stage, (Event){.type = EVENT_WHEEL, .steps = 1});
    layout = game_layout(&stage->game);
    Pixel after = view_pixel_of(&layout.views[VIEW_MAIN], summit);
    assert_near(hypot(after.x - before.x, after.y - before.y), 0, 2);
    assert_true(stage->game.camera.position.y < 16);
}

RUN_TESTS(T(a_pan_rides_smoothly_over_a_hill_and_a_tower_and_comes_down_again),
          T(no_moves_of_the_players_lose_the_map_or_enter_anything),
          T(whichever_finger_is_lifted_after_a_pinch_the_other_drags_the_ground),
          T(centring_goes_to_the_largest_cluster_on_whichever_side_it_lies),
          T(over_random_hills_the_camera_never_enters_the_ground_or_jumps),
          T(over_random_hills_the_keys_bring_every_place_to_the_middle_of_the_view),
          T(panning_centring_and_the_minimap_keep_the_zoom_over_a_hill),
          T(the_wheel_keeps_the_hillside_under_the_pointer))
