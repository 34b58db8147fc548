#include "../support/support.h"

#include "replay/record/fingerprint.h"
#include "replay/record/scene_recording.h"
#include "replay/run/runner.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static SceneRecording start(Stage *stage, const char *path) {
    SceneRecording recording;
    Error error;
    if (!scene_recording_start(&recording, path, stage, &error))
        fail_msg("%s", error.message);
    return recording;
}

static void replay(Stage *stage, const char *path) {
    Error error;
    Outputs outputs = {0};
    RunOptions options = {.out = "", .printed = stdout, .outputs = &outputs};
    if (!run_script(stage, path, "a", &options, &error))
        fail_msg("%s", error.message);
}

static void play(SceneRecording *recording, Stage *stage, Event event) {
    scene_recording_handle(recording, stage, &event);
}

// Time passes in frames of any length, as it does at any frame rate.
static void play_randomly(SceneRecording *recording, Stage *stage, uint64_t ticks) {
    while (stage->game.tick < ticks) {
        for (int events = random_below(4); events; events--)
            play(recording, stage, random_event(&stage->game));
        game_advance(&stage->game, (uint64_t)random_below(random_below(8) ? 3 : 30));
        scene_recording_note_time(recording, stage);
    }
}

enum { ENTITIES = 12 };

// tests/shell/determinism keeps one of these recordings, through PICKET_KEEP.
TEST(a_hundred_thousand_random_ticks_replay_to_the_last_bit) {
    const char *kept = getenv("PICKET_KEEP");
    char *home = getcwd(NULL, 0);
    REQUIRE(!kept || chdir(kept) == 0);
    write_scatter_on_floor("scene.json", ENTITIES, 2);
    Stage *stage = stage_with("scene.json", 64, 48);
    SettingList overrides = {0};
    Error error;
    assert_true(setting_list_add(&overrides, "camera.edge_scroll", "on", &error) &&
                setting_list_add(&overrides, "select.mode", "replace", &error));
    const SettingList *usual = stage->overrides;
    stage->overrides = &overrides;
    assert_true(stage_load(stage, "scene.json", &error));

    SceneRecording recording = start(stage, "random.replay");
    play_randomly(&recording, stage, 100000);
    play(&recording, stage, (Event){.type = EVENT_BLUR});
    assert_true(scene_recording_finish(&recording, stage));
    Camera camera = stage->game.camera;
    Transform transforms[ENTITIES];
    memcpy(transforms, stage->level.scene.transforms, sizeof transforms);

    stage->overrides = usual;
    replay(stage, "random.replay");
    assert_true(camera_equal(&camera, &stage->game.camera));
    assert_memory_equal(transforms, stage->level.scene.transforms, sizeof transforms);
    Text text = read_all("random.replay");
    const char *kinds[] = {
        "\nwheel -0.",     "\ntouch move",      "\nsize 0 ",          "\nblur",
        "\nfocus",         "\nleave",           "\nkeydown f5",       "\ndown right",
        "\nexpect camera", "\nexpect position", "\nexpect selected e"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_non_null(strstr(text.bytes, kinds[i]));
    text_free(&text);
    setting_list_free(&overrides);
    REQUIRE(home && chdir(home) == 0);
    free(home);
}

TEST(a_recording_is_short_readable_and_whole_at_every_moment) {
    Stage *stage = stage_with("tutorial", 800, 600);
    SceneRecording recording = start(stage, "short.replay");
    for (int x = 100; x <= 190; x++) {
        play(&recording, stage, (Event){.type = EVENT_MOVE, .point = {x, 300}});
        game_advance(&stage->game, 1);
    }
    play(&recording, stage, (Event){.type = EVENT_BUTTON_DOWN});
    play(&recording, stage, (Event){.type = EVENT_BUTTON_UP});
    play(&recording, stage, (Event){.type = EVENT_KEY_DOWN, .key = KEY_A});
    for (int tick = 0; tick < 60; tick++) {
        if (tick == 24)
            play(&recording, stage, (Event){.type = EVENT_KEY_UP, .key = KEY_A});
        game_advance(&stage->game, 1);
        scene_recording_note_time(&recording, stage);
    }
    Text text = read_all("short.replay");
    assert_string_equal(
        text.bytes,
        "version 3\nscene tutorial\nsize 800 600 1\nwait 91\nmove 190 300\ndown left\nup left\n"
        "expect selected crate1\nkeydown a\nwait 24\nkeyup a\nwait 10\nexpect camera -1 0 3 -1 0 "
        "2\n");
    text_free(&text);
    assert_true(scene_recording_finish(&recording, stage));
}

TEST(a_recording_moves_with_its_scenes_and_counts_a_long_selection) {
    write_json("old/art/my \"scene\".json", "{'entities': [{'grid': [5, 5, 2]}]}");
    write_ring("old/tests/ring.obj");
    Stage *stage = stage_with("old/art/my \"scene\".json", 80, 60);
    SceneRecording recording = start(stage, "old/tests/bug.replay");
    play(&recording, stage, (Event){.type = EVENT_KEY_DOWN, .key = KEY_CTRL});
    play(&recording, stage, (Event){.type = EVENT_KEY_DOWN, .key = KEY_A});
    assert_true(stage_open(stage, "old/tests/ring.obj")); // as when it is dropped on the window
    scene_recording_note_scene(&recording, stage);
    assert_true(scene_recording_finish(&recording, stage));
    assert_int_equal(rename("old", "new"), 0);
    replay(stage, "new/tests/bug.replay");
    assert_string_equal(stage->source, "new/tests/ring.obj");
    Text text = read_all("new/tests/bug.replay");
    assert_has(text.bytes, "expect count 25\n");
    text_free(&text);
}

TEST(a_failed_reload_and_a_far_camera_replay_too) {
    const char *scene = "{\"entities\": [{\"position\": [-900000, 0, 0]}, {\"position\": [900000, "
                        "0, 0], \"name\": \"a\"}]}";
    write_text("far.json", scene);
    Stage *stage = stage_with("far.json", 80, 60);
    SceneRecording recording = start(stage, "far.replay");
    const Bindings *keys = &stage->game.settings.bindings;
    play(&recording, stage,
         (Event){.type = EVENT_KEY_DOWN, .key = keys->chords[ACTION_SELECT_NEXT][0].key});
    write_text("far.json", "{,");
    play(&recording, stage,
         (Event){.type = EVENT_KEY_DOWN, .key = keys->chords[ACTION_RELOAD][0].key});
    play(&recording, stage, (Event){.type = EVENT_WHEEL, .steps = 1});
    assert_true(scene_recording_finish(&recording, stage) && stage->game.camera.position.z > 1e6);
    write_text("far.json", scene);
    replay(stage, "far.replay");
    assert_int_equal(stage->level.scene.selected_count, 1);
}

TEST(a_recording_never_overwrites_a_file) {
    write_text("mine.replay", "precious");
    SceneRecording recording;
    Error error;
    assert_false(
        scene_recording_start(&recording, "mine.replay", stage_with("tutorial", 80, 60), &error));
    assert_has(error.message, "mine.replay: cannot record: the file exists");
    Text text = read_all("mine.replay");
    assert_string_equal(text.bytes, "precious");
    text_free(&text);
}

TEST(a_full_disk_is_reported_and_leaves_a_valid_script) {
    Stage *stage = stage_with("tutorial", 80, 60);
    SceneRecording recording = start(stage, "full.replay");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){777, usual.rlim_max});
    while (recording.recorder.is_writing && stage->game.tick < 5000)
        play_randomly(&recording, stage, stage->game.tick + 1);
    setrlimit(RLIMIT_FSIZE, &usual);
    clearerr(stderr);
    assert_false(scene_recording_finish(&recording, stage));
    Text text = read_all("full.replay");
    assert_true(text.length > 600 && text.bytes[text.length - 1] == '\n');
    text_free(&text);
    assert_has(stage->notice.text, "full.replay: the recording stops here");
    replay(stage, "full.replay");
}

TEST(only_a_reload_of_an_edited_scene_is_marked_and_a_long_selection_has_a_digest) {
    write_json("scene.json", "{'entities': [{'grid': [5, 5, 2]}]}");
    Stage *stage = stage_with("scene.json", 64, 48);
    SceneRecording recording = start(stage, "edited.replay");
    Chord reload = stage->game.settings.bindings.chords[ACTION_RELOAD][0];
    for (int edits = 0; edits < 2; edits++) {
        write_json("scene.json", "{'entities': [{'grid': [5, 5, 2], 'selected': %s}]}",
                   edits ? "true" : "false");
        play(&recording, stage, (Event){.type = EVENT_KEY_DOWN, .key = reload.key});
        play(&recording, stage, (Event){.type = EVENT_KEY_UP, .key = reload.key});
        Text text = read_all("edited.replay");
        assert_int_equal(
            strstr(text.bytes, "--accept.\nkeydown f5\nexpect count 25\nexpect digest ") != NULL,
            edits);
        assert_int_equal(stage->notice.is_problem, edits);
        text_free(&text);
    }
    assert_true(scene_recording_finish(&recording, stage));
}

static uint64_t fingerprint_with(const char *traits) {
    write_json("scene.json",
               "{'camera': {'position': [0, 9, 9], 'target': [0, 0, 0]}, 'floor': {'size': 20},"
               "'entities': [{%s}]}",
               traits);
    return level_fingerprint(&stage_with("scene.json", 64, 48)->level);
}

TEST(any_edit_to_an_entity_changes_the_scenes_fingerprint) {
    const char *edits[] = {"'position': [1, 0, 0]", "'rotation': 30",     "'scale': 2",
                           "'name': 'other'",       "'color': '#123456'", "'speed': 7",
                           "'selectable': false"};
    uint64_t plain = fingerprint_with("");
    assert_int_equal(fingerprint_with(""), plain);
    for (size_t i = 0; i < COUNT_OF(edits); i++)
        assert_int_not_equal(fingerprint_with(edits[i]), plain);
}

RUN_TESTS(T(a_failed_reload_and_a_far_camera_replay_too),
          T(a_hundred_thousand_random_ticks_replay_to_the_last_bit),
          T(a_recording_is_short_readable_and_whole_at_every_moment),
          T(a_recording_moves_with_its_scenes_and_counts_a_long_selection),
          T(a_recording_never_overwrites_a_file),
          T(a_full_disk_is_reported_and_leaves_a_valid_script),
          T(only_a_reload_of_an_edited_scene_is_marked_and_a_long_selection_has_a_digest),
          T(any_edit_to_an_entity_changes_the_scenes_fingerprint))
