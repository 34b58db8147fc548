#include "../support/support.h"

#include "replay/record/scene_recording.h"
#include "replay/record/tidy.h"
#include "replay/run/runner.h"

#include <string.h>
#include <unistd.h>

static const RunOptions SILENT = {.is_silent = true};

static TidyStats tidy(Stage *stage, const char *recording, const char *script) {
    TidyStats tidied;
    Error error;
    unlink(script);
    if (!tidy_recording(stage, NULL, recording, script, &tidied, &error))
        fail_msg("%s", error.message);
    return tidied;
}

static void run(Stage *stage, const char *path) {
    Error error;
    if (!run_script(stage, path, "", &SILENT, &error))
        fail_msg("%s", error.message);
}

static SceneRecording record(Stage *stage) {
    SceneRecording recording;
    Error error;
    unlink("play.replay");
    REQUIRE(scene_recording_start(&recording, "play.replay", stage, &error));
    return recording;
}

enum { ENTITIES = 12 };

// The state after a script, read from the game and not through the tidier's own digests.
typedef struct {
    uint32_t selected, groups[GROUP_COUNT]; // a bit for each slot
    unsigned orders_given;
    Vec3 places[ENTITIES];
} Ending;

static Ending ending_of(Stage *stage, const char *path) {
    run(stage, path);
    Game *game = &stage->game;
    while (player_orders_are_under_way(&game->orders))
        game_advance(game, 1);
    const Scene *scene = &stage->level.scene;
    Ending ending = {.orders_given = game->orders.count};
    for (Slot slot = 0; slot < MIN(scene->count, ENTITIES); slot++) {
        ending.selected |= (uint32_t)scene->entities[slot].selected << slot;
        ending.places[slot] = transform_position(&scene->transforms[slot]);
    }
    for (int group = 0; group < GROUP_COUNT; group++)
        for (size_t i = 0; i < game->groups.members[group].count; i++)
            ending.groups[group] |= 1u << game->groups.members[group].items[i];
    return ending;
}

static void assert_same_ending(Stage *stage, const char *recording, const char *script,
                               double tolerance) {
    Ending played = ending_of(stage, recording), tidied = ending_of(stage, script);
    assert_int_equal(tidied.selected, played.selected);
    assert_memory_equal(tidied.groups, played.groups, sizeof played.groups);
    assert_int_equal(tidied.orders_given, played.orders_given);
    for (int i = 0; i < ENTITIES; i++)
        assert_near(vec3_length(vec3_sub(tidied.places[i], played.places[i])), 0, tolerance);
}

TEST(random_play_is_tidied_to_the_same_selections_and_places) {
    size_t before = 0, after = 0;
    for (int round = 0; round < 12; round++) {
        write_json("scene.json",
                   "{'settings': {'select.mode': '%s', 'camera.mode': '%s'}, 'entities': [{'grid': "
                   "[4, 3, 2], 'position': [0, 0]}]}",
                   round % 2 ? "replace" : "toggle", round % 3 ? "rts" : "fly");
        Stage *stage = stage_with("scene.json", 160, 120);
        SceneRecording recording = record(stage);
        for (int i = 0; i < 300; i++) {
            Event event = random_event(&stage->game);
            scene_recording_handle(&recording, stage, &event);
            game_advance(&stage->game, (uint64_t)random_below(round < 6 ? 12 : 3));
            scene_recording_note_time(&recording, stage);
        }
        assert_true(scene_recording_finish(&recording, stage));
        TidyStats tidied = tidy(stage, "play.replay", "tests/tidy.replay");
        before += tidied.lines_before;
        after += tidied.lines_after;

        assert_same_ending(stage, "play.replay", "tests/tidy.replay", 0.4);
        Text text = read_all("tests/tidy.replay");
        assert_null(strstr(text.bytes, "expect camera"));
        text_free(&text);
    }
    assert_true(after < before / 3);
}

static void write_field(double height, double speed) {
    write_json("field.json",
               "{'version': 2, 'settings': {'select.mode': 'replace'}, 'floor': {'size': 60},"
               "'camera': {'position': [0, %f, 9], 'target': [0, 0, 0]}, 'entities': ["
               "{'name': 'a', 'position': [-2, 0], 'speed': %f}, {'name': 'b', 'position': [2, 0]},"
               "{'name': 'far', 'position': [20, 0]}]}",
               height, speed);
}

TEST(a_tidied_test_reads_as_gestures_and_outlasts_a_new_camera_and_speed) {
    write_field(12, 3.5);
    write_text(
        "play.replay",
        "version 2\nscene field.json\nsize 640 480\nwait 50\nhold q 3\nhold e 3\n"
        "move a\nwait 9\ndown left\nwait 4\nup left\nwait 40\nmove at 0 0 3\ndown right\nup "
        "right\nwait 400\n"
        "move at -3 0 -2\ndown left\nwait 20\nmove at 4 0 4\nup left\nwait 30\npress ctrl+1\n"
        "hold d 70\nwait 10\nexpect not count 0\nclick far\nprint camera\npress c\npress f1\n");
    Stage *stage = stage_with("field.json", 640, 480);
    assert_int_equal(tidy(stage, "play.replay", "tidy.replay").raw_stretches, 0);
    Text text = read_all("tidy.replay");
    assert_string_equal(
        text.bytes, "version 2\nscene field.json\nsize 640 480 1\nclick a\nexpect selected a\n"
                    "rightclick at 0 0 3\nwait until idle\nexpect position a 0 0.5 3 within 0.7\n"
                    "camera 0 12 9 0 0 0\ndrag at -4.38 0 -3.62 at 4.67 0 4.89\nexpect selected a "
                    "b\npress ctrl+1\nexpect group 1 a b\n"
                    "camera 18.2 12 9 18.2 0 0\nclick far\nexpect selected far\n");
    text_free(&text);
    write_field(12.7, 3.1);
    run(stage, "tidy.replay");

    TidyStats unused;
    Error error;
    assert_false(tidy_recording(stage, NULL, "play.replay", "tidy.replay", &unused, &error));
    assert_has(error.message, "never overwrites");
}

TEST(a_box_in_the_mirror_keeps_its_events) {
    write_json("behind.json", "{'floor': null, 'camera': {'position': [0, 0, 0], 'target': [0, 0, "
                              "-1]}, 'entities': [{'name': 'a', 'position': [0, 0, 5]}]}");
    write_text(
        "play.replay",
        "version 2\nscene behind.json\nsize 640 480\npress v\ndrag 300 30 340 80\npress escape\n");
    Stage *stage = stage_with("behind.json", 640, 480);
    assert_int_equal(tidy(stage, "play.replay", "tidy.replay").raw_stretches, 1);
    Text text = read_all("tidy.replay");
    assert_has(text.bytes, "down left\nmove 340 80\nup left\nexpect selected a\n");
    assert_has(text.bytes, "press escape\nexpect selected none\n");
    text_free(&text);
}

// Tidies these lines, played on the field, and checks that both scripts end alike.
static TidyStats tidy_on_field(const char *lines) {
    write_field(12, 3.5);
    char *play = string_printf("version 2\nscene field.json\nsize 640 480\n%s", lines);
    REQUIRE(play);
    write_text("play.replay", play);
    free(play);
    Stage *stage = stage_with("field.json", 640, 480);
    TidyStats tidied = tidy(stage, "play.replay", "tidy.replay");
    assert_same_ending(stage, "play.replay", "tidy.replay", 0.05);
    return tidied;
}

static void assert_tidied_has(const char *part) {
    Text text = read_all("tidy.replay");
    assert_has(text.bytes, part);
    text_free(&text);
}

TEST(waits_are_kept_while_units_walk_and_dropped_while_they_rest) {
    TidyStats tidied =
        tidy_on_field("wait 500\nclick a\nwait 70\nrightclick at -2 0 -9\nwait 45\npress x\n");
    assert_int_equal(tidied.raw_stretches, 0);
    assert_tidied_has("size 640 480 1\nclick a\nexpect selected a\n"
                      "rightclick at -2 0 -9\nexpect goal a -2 0 -9 within 0.5\nwait 45\npress "
                      "x\nexpect goal a none\n");
}

TEST(storing_a_group_is_kept_even_if_the_group_is_never_recalled) {
    TidyStats tidied = tidy_on_field("click a\npress ctrl+1\nclick b\npress ctrl+0\n");
    assert_int_equal(tidied.raw_stretches, 0);
    assert_tidied_has("press ctrl+1\nexpect group 1 a\nclick b\nexpect selected b\npress "
                      "ctrl+0\nexpect group 0 b\n");
}

// Shift is held throughout, so the recording has no pause at which to split it.
TEST(a_drag_longer_than_the_view_does_not_turn_the_gestures_around_it_into_raw_events) {
    TidyStats tidied =
        tidy_on_field("keydown shift\nclick a\nmove at 1 0 -2\ndown left\nmove 400 400\n"
                      "hold d 80\nmove at 22 0 2\nup left\nexpect count 3\n"
                      "click far\nkeyup shift\n");
    assert_int_equal(tidied.raw_stretches, 1);
    assert_tidied_has("shift+click a\n");
    assert_tidied_has("shift+click far\nexpect selected a b\n");
}

// A second finger stores the group, on its chip in the HUD, while the first rests on a unit. A
// click on that unit gives the same selection, so only the groups show that it is the wrong
// gesture.
TEST(a_gesture_is_rejected_if_it_gives_the_right_selection_but_the_wrong_groups) {
    tidy_on_field("set hud on\nclick a\npress ctrl+1\nctrl+click a\nexpect selected a b\n"
                  "expect pick 241 228 a\ntouch down 1 241 228\nkeydown ctrl\n"
                  "touch down 2 40 415\nblur\nexpect group 1 a b\n");
    assert_int_equal(ending_of(stage_with("field.json", 640, 480), "tidy.replay").groups[0], 3);
}

static void write_squads(double turn, double speed) {
    write_json("squads.json",
               "{'version': 2, 'floor': {'size': 40}, 'camera': {'position': [%f, 22, %f], "
               "'target': [0, 0, 0]},"
               "'kinds': {'quick': {'speed': %f}}, 'entities': [{'name': 'guard', 'position': [-5, "
               "0], 'grid': [2, 2, 2]},"
               "{'name': 'scout', 'kind': 'quick', 'position': [5, 0], 'grid': [3, 1, 2]}]}",
               14 * sin(radians(turn)), 14 * cos(radians(turn)), speed);
}

// No two orders have one place, since repeating an order has no effect to check.
static void add_random_act(Text *play, int index) {
    static const char *const plain[] = {"press escape",
                                        "press ctrl+1",
                                        "press ctrl+shift+2",
                                        "press 1",
                                        "press 2",
                                        "press x",
                                        "press tab",
                                        "press ctrl+a",
                                        "wait until idle",
                                        "drag 100 100 320 380",
                                        "shift+drag 320 100 540 380",
                                        "hold q 9"};
    int roll = random_below(10);
    if (roll < 3)
        text_printf(play, "%srightclick at %d 0 %d\n", random_below(2) ? "shift+" : "",
                    2 * (index % 5) - 4, 2 * (index / 5) - 4);
    else if (roll < 4)
        text_printf(play, "%sclick %s-*\n", random_below(2) ? "shift+" : "",
                    random_below(2) ? "guard" : "scout");
    else
        text_printf(play, "%s\n", plain[random_below(COUNT_OF(plain))]);
    text_printf(play, "wait %d\n", 20 + random_below(40));
}

// Whether the script passes with some of its bytes left out.
static bool passes_without(Stage *stage, const Text *script, const char *start, size_t length) {
    Error error;
    char *rest =
        string_printf("%.*s%s", (int)(start - script->bytes), script->bytes, start + length);
    REQUIRE(rest);
    write_text("cut.replay", rest);
    free(rest);
    return run_script(stage, "cut.replay", "", &SILENT, &error);
}

TEST(a_tidied_test_fails_without_any_one_of_its_acts_or_a_waypoints_shift) {
    static const char *const acts[] = {"press ", "click ", "shift+", "drag ", "rightclick "};
    int cuts = 0;
    write_squads(0, 5);
    for (int round = 0; round < 6; round++) {
        Text play = {0};
        text_printf(
            &play,
            "version 2\nscene squads.json\nsize 640 480\nset select.mode %s\nclick guard-0\n",
            round % 2 ? "replace" : "toggle");
        for (int i = 0; i < 25; i++)
            add_random_act(&play, 7 * i % 25);
        write_text("play.replay", text_string(&play));
        Stage *stage = stage_with("squads.json", 640, 480);
        tidy(stage, "play.replay", "tidy.replay");
        Text script = read_all("tidy.replay");
        for (const char *line = script.bytes; *line; line = strchr(line, '\n') + 1) {
            size_t length = strcspn(line, "\n");
            for (size_t i = 0; i < COUNT_OF(acts); i++) {
                if (string_starts_with(line, acts[i]) && ++cuts &&
                    passes_without(stage, &script, line, length))
                    fail_msg("it passes without '%.*s':\n%s", (int)length, line, script.bytes);
            }
            if (string_starts_with(line, "shift+right"))
                assert_false(passes_without(stage, &script, line, strlen("shift+")));
        }
        text_free(&script);
        text_free(&play);
    }
    assert_true(cuts > 50);
}

TEST(a_route_a_lasso_and_a_chip_read_plainly_and_outlast_a_turned_camera_and_a_new_speed) {
    write_squads(0, 5);
    write_text("play.replay", "version 3\nscene squads.json\nsize 640 480\nset hud on\npress "
                              "l\nmove at -8 0 -3\ndown left\nmove at 0 0 -3.1\nmove at 9 0 -3\n"
                              "move at 9 0 3\nmove at -8 0 3\nup left\npress l\nclick 60 60\nwait "
                              "30\nrightclick at -5 0 6\npress escape\nclick scout-1\n"
                              "rightclick at 8 0 -8\nshift+rightclick at -6 0 -8\nwait until "
                              "idle\ndrag at -9 0 3 at 0 0 8\n");
    Stage *stage = stage_with("squads.json", 640, 480);
    assert_int_equal(tidy(stage, "play.replay", "tidy.replay").raw_stretches, 0);
    assert_tidied_has("down left\nmove at 9 0 -3\nmove at 9 0 3\nmove at -8 0 3\nup left\nexpect "
                      "selected guard-* scout-*\n");
    assert_tidied_has("click chip quick\nexpect selected scout-*\n");
    assert_tidied_has("expect waypoints scout-1 1\nwait until position scout-1 8 0.5 -8 within");
    for (int side = -1; side <= 1; side += 2) {
        write_squads(25 * side, 5 + 0.5 * side);
        run(stage, "tidy.replay");
    }
}

TEST(an_order_that_only_cuts_a_route_short_is_checked) {
    tidy_on_field(
        "click a\nrightclick at -2 0 -9\nshift+rightclick at 0 0 3\nrightclick at 0 0 3\n");
    assert_tidied_has("expect waypoints a 1\nrightclick at 0 0 3\nexpect waypoints a 0\n");
}

RUN_TESTS(T(random_play_is_tidied_to_the_same_selections_and_places),
          T(a_tidied_test_reads_as_gestures_and_outlasts_a_new_camera_and_speed),
          T(a_box_in_the_mirror_keeps_its_events),
          T(waits_are_kept_while_units_walk_and_dropped_while_they_rest),
          T(storing_a_group_is_kept_even_if_the_group_is_never_recalled),
          T(a_drag_longer_than_the_view_does_not_turn_the_gestures_around_it_into_raw_events),
          T(a_gesture_is_rejected_if_it_gives_the_right_selection_but_the_wrong_groups),
          T(a_tidied_test_fails_without_any_one_of_its_acts_or_a_waypoints_shift),
          T(a_route_a_lasso_and_a_chip_read_plainly_and_outlast_a_turned_camera_and_a_new_speed),
          T(an_order_that_only_cuts_a_route_short_is_checked))
