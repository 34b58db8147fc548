#include "../support/support.h"

#include "replay/recorder.h"
#include "replay/tidy.h"
#include "replay/transcript.h"

#include <string.h>
#include <unistd.h>

static const RunOptions SILENT = {.is_silent = true};

static Tidied tidy(Stage *stage, const char *recording, const char *script) {
    Tidied tidied;
    Error error;
    unlink(script);
    if (!tidy_recording(stage, recording, script, &tidied, &error))
        fail_msg("%s", error.message);
    return tidied;
}

static void run(Stage *stage, const char *path) {
    Error error;
    if (!run_script(stage, path, "", &SILENT, &error))
        fail_msg("%s", error.message);
}

static Recorder record(Stage *stage) {
    Recorder recorder;
    Error error;
    unlink("play.replay");
    REQUIRE(recorder_start(&recorder, "play.replay", stage, &error));
    return recorder;
}

enum { ENTITIES = 12 };

TEST(random_play_is_tidied_to_the_same_selections_and_places) {
    size_t before = 0, after = 0;
    for (int round = 0; round < 12; round++) {
        write_json("scene.json",
                   "{'settings': {'select.mode': '%s', 'camera.mode': '%s'}, 'entities': [{'grid': "
                   "[4, 3, 2], 'position': [0, 0]}]}",
                   round % 2 ? "replace" : "toggle", round % 3 ? "rts" : "fly");
        Stage *stage = stage_with("scene.json", 160, 120);
        Recorder recorder = record(stage);
        for (int i = 0; i < 300; i++) {
            // Random keys are never all up at once, as a player's are.
            Event event = i % 12 ? random_event(&stage->game) : (Event){.type = EVENT_BLUR};
            recorder_handle(&recorder, stage, &event);
            game_advance(&stage->game, (uint64_t)random_below(round < 6 ? 12 : 3));
            recorder_note_time(&recorder, stage);
        }
        assert_true(recorder_finish(&recorder, stage));
        Tidied tidied = tidy(stage, "play.replay", "tests/tidy.replay");
        before += tidied.lines_before;
        after += tidied.lines_after;

        Outcome outcomes[2];
        Transform places[2][ENTITIES];
        for (int i = 0; i < 2; i++) {
            run(stage, i ? "tests/tidy.replay" : "play.replay");
            while (commands_are_under_way(&stage->game.commands))
                game_advance(&stage->game, 1);
            outcomes[i] = outcome_of(&stage->game);
            memcpy(places[i], stage->level.scene.transforms, sizeof places[i]);
        }
        assert_true(outcomes[0].selection == outcomes[1].selection &&
                    outcomes[0].groups == outcomes[1].groups &&
                    outcomes[0].orders_given == outcomes[1].orders_given);
        for (int i = 0; i < ENTITIES; i++)
            assert_near(vec3_length(vec3_sub(transform_position(&places[0][i]),
                                             transform_position(&places[1][i]))),
                        0, 0.4);
        Text text = read_all("tests/tidy.replay");
        assert_null(strstr(text.bytes, "expect camera"));
        text_free(&text);
    }
    assert_true(after < before / 2);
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
                    "drag at -3 0 -2 at 4 0 4\nexpect selected a b\npress ctrl+1\n"
                    "camera 18.2 12 9 18.2 0 0\nclick far\nexpect selected far\n");
    text_free(&text);
    write_field(12.7, 3.1);
    run(stage, "tidy.replay");

    Tidied unused;
    Error error;
    assert_false(tidy_recording(stage, "play.replay", "tidy.replay", &unused, &error));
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

RUN_TESTS(T(random_play_is_tidied_to_the_same_selections_and_places),
          T(a_tidied_test_reads_as_gestures_and_outlasts_a_new_camera_and_speed),
          T(a_box_in_the_mirror_keeps_its_events))
