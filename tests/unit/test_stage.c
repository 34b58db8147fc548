// How a stage layers its settings, and what a reload keeps.
#include "../support/support.h"

static void write_scene(int camera_height, const char *entity) {
    write_json("scene.json",
               "{'settings': {'outline.style': 'crisp', 'select.mode': 'replace'},"
               "'camera': {'position': [0, %d, 10], 'target': [0, 0, 0]}, 'entities': [%s]}",
               camera_height, entity);
}

static void reload(Stage *stage) {
    Key key = stage->game.settings.bindings.chords[ACTION_RELOAD][0].key;
    unsigned loads = stage->loads;
    send(stage, (Event){.type = EVENT_KEY_DOWN, .key = key});
    send(stage, (Event){.type = EVENT_KEY_UP, .key = key});
    assert_int_equal(stage->loads, loads + 1);
}

TEST(a_reload_keeps_the_players_camera_unless_the_file_has_a_new_one) {
    write_scene(10, "{}");
    Stage *stage = stage_with("scene.json", 80, 60);
    look_from(stage, (Vec3){0, 7, 10}, (Vec3){0, 0, 0});
    write_scene(10, "{'color': '#ff0000'}");
    reload(stage);
    assert_near(stage->game.camera.position.y, 7, 0);
    write_scene(20, "{}");
    reload(stage);
    assert_near(stage->game.camera.position.y, 20, 0);
}

TEST(settings_from_the_command_line_override_those_of_the_scene) {
    SettingList overrides = {0};
    Stage stage;
    Error error;
    write_scene(10, "{}");
    REQUIRE(setting_list_add(&overrides, "outline.style", "glow", &error));
    stage_init(&stage, &overrides);
    REQUIRE(stage_load(&stage, "scene.json", &error));
    assert_int_equal(stage.game.settings.outline.style, OUTLINE_GLOW);
    assert_int_equal(stage.game.settings.select.mode, SELECT_REPLACE);
    stage_free(&stage);
    setting_list_free(&overrides);
}

RUN_TESTS(T(a_reload_keeps_the_players_camera_unless_the_file_has_a_new_one),
          T(settings_from_the_command_line_override_those_of_the_scene))
