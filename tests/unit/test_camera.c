// `camera.bounds`, and the camera over hills.
#include "../support/hills.h"
#include "../support/support.h"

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

TEST(a_pan_rides_smoothly_over_a_hill_and_a_tower_and_comes_down_again) {
    Stage *stage = stage_of();
    look_from(stage, (Vec3){-25, 3, 5}, (Vec3){-25, 0, 2});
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
    assert_near(stage->game.camera.position.y, 3, 1e-6);
    assert_near(stage->game.camera.position.x, 30, 1e-4);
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

RUN_TESTS(T(a_pan_rides_smoothly_over_a_hill_and_a_tower_and_comes_down_again),
          T(no_moves_of_the_players_lose_the_map_or_enter_anything),
          T(whichever_finger_is_lifted_after_a_pinch_the_other_drags_the_ground),
          T(centring_goes_to_the_largest_cluster_on_whichever_side_it_lies))
