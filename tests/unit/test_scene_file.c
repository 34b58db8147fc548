#include "../support/support.h"

#include "files/folders.h"
#include "files/scene_file.h"
#include "text/encoding.h"

#include <string.h>
#include <unistd.h>

static Error assert_refused(const char *path, const char *words) {
    Assets assets = {0};
    Level level;
    Error error;
    assert_false(level_load(&level, path, &(PreviewOptions){0}, &assets, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_has(error.message, words);
    assets_forget(&assets);
    return error;
}

TEST(a_bad_scene_names_the_place_and_the_cause) {
    const char *cases[][2] = {
        {"", "bad.json:1: "},
        {"[]", "bad.json:1: a scene must be an object, not a list"},
        {"{'entities': [\n{},\n]}", "bad.json:2: JSON does not allow a trailing comma"},
        {"{\n// mine\n}", "bad.json:2: JSON does not allow a comment"},
        {"{'entities': [] /* mine */}", "comment"},
        {"{'entities': [{'scale': 1,5}]}", "decimal comma"},
        {"{'entities': [{'position': [1,5, 0, 2]}]}",
         "entities[0].position: must have 3 numbers, not 4; write a decimal point"},
        {"{'entities': [{'position': 1,2,3}]}", "square brackets"},
        {"{'settings': {'light.direction': [1,5, 2, 3]}}", "decimal comma"},
        {"{'entities': [\n{'name': '],{\\''},\n\n{'grid': [1, 1, 1],\n'scale': 0}]}",
         "bad.json:5: entities[1].scale"},
        {"{'entities': [{'name': 'crate_1-0'},\n{'name': 'crate_1',\n'grid': [1, 1, 1]}]}",
         "bad.json:2: entities[1].name"},
        {"{'kinds': {'a': {},\n'a.\\u00e9': {\n'speed': -1}}}",
         "bad.json:3: kinds.a.\xC3\xA9.speed"},
        {"{'settings': {'hover': true,\n'Outline.Width': 0,\n'hud': true}}",
         "bad.json:2: settings.Outline.Width: "},
        {"{'settings': {\n'hoover': true}}", "bad.json:2: settings.hoover: unknown setting"},
        {"{\n'camera': {\n'fov': 0}}", "bad.json:3: camera.fov"},
        {"{\n'floor': {\n'texture': 'gone.png'}}", "bad.json:3: floor.texture: gone.png"},
        {"{\n'version': 9}", "bad.json:2: version"},
        {"{'entities': [{'speed': '1,5'}]}", "decimal comma"},
        {"{'floor': {'texture': 'art\\grass.png'}}", "backslash is written twice"},
        {"{'floor': {'texture': 'art\\tiles.png'}}", "backslash is written twice"},
        {"{'version': 1, 'version': 1}", "duplicate"},
        {"{'version': 3, 'weather': 1}", "the scene is version 3"},
        {"{'version': 2, 'weather': 1}", "unknown key 'weather'"},
        {"{'entites': []}", "did you mean 'entities'"},
        {"{'entities': [{}, {'postion': 1}]}",
         "entities[1].postion: unknown key 'postion'; did you mean 'position'"},
        {"{'kinds': {'tank': {}}, 'entities': [{'kind': 'tnak'}]}", "did you mean 'tank'"},
        {"{'kinds': {'a': {'color': 'red'}}}", "kinds.a.color: 'red' is not a colour"},
        {"{'kinds': {'a': {'mesh': 'gone.glb'}}}", "kinds.a.mesh: gone.glb: cannot open"},
        {"{'kinds': {'a': {'texture': 'gone.png'}}}", "kinds.a.texture: gone.png: cannot open"},
        {"{'kinds': {'a': {'mesh': '.'}}}", "not a file"},
        {"{'entities': [{'scale': [1, 0, 1]}]}", "entities[0].scale: cannot be zero"},
        {"{'entities': [{'scale': 1e-60}]}", "cannot be zero"},
        {"{'entities': [{'position': [0, 0, 1000001]}]}", "limit of 1,000,000"},
        {"{'entities': [{'position': [0, 0, 1e999]}]}", "limit of 1,000,000"},
        {"{'entities': [{'grid': [3, 1, 1000000], 'position': [1, 0, 0]}]}", "limit of 1,000,000"},
        {"{'entities': [{'grid': [2000, 1000, 1]}, {}]}", "limit of 2,000,000"},
        {"{'entities': [{'grid': [1.5, 1, 1]}]}", "whole number"},
        {"{'entities': [{'grid': [-1e9, -1e9, 1]}]}", "grid"},
        {"{'entities': [{'name': 'a-1'}, {'name': 'a', 'grid': [2, 1, 1]}]}",
         "entities[1].name: the name 'a-1' is used twice"},
        {"{'entities': [{'name': 'floor'}]}", "reserved"},
        {"{'entities': [{'name': 'a\\nb'}]}", "control character"},
        {"{'entities': [{'selected': true, 'selectable': false}]}", "not selectable"},
        {"{'entities': [{'priority': 1e30}]}", "priority"},
        {"{'camera': {'fov': 171}}", "camera.fov: 171 is not from 1 to 170"},
        {"{'camera': {'position': [1, 2, 3], 'target': [1, 2, 3]}}", "same point"},
        {"{'floor': {'size': [0, 1]}}", "floor.size: must be above zero"},
        {"{'settings': {'shadow': true}}", "did you mean 'shadows'"},
        {"{'settings': {'outline': {'style': 'glow'}}}", "write the dotted key, \"outline.style\""},
        {"{'settings': {'outline': {'stile': 'glow'}}}",
         "use one of: outline.style, outline.color"},
        {"{'settings': {'key.fire': 'x'}}", "'key.fire'; use one of: key.forward, "},
        {"{'settings': {'key.halp': 'x'}}", "did you mean 'key.help'"},
        {"{'settings': {'outlien.style': 'x'}}", "did you mean 'outline.style'"},
        {"{'shadows': true}", "write it as \"settings\": {\"shadows\": ...}"},
        {"{'camera': {'fov': 9,\n'mode': 'fly'}}", "bad.json:2: camera.mode: it is a setting"},
        {"{'settings': {'shadows': null}}", "settings.shadows: must be"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_json("bad.json", "%s", cases[i][0]);
        assert_refused("bad.json", cases[i][1]);
    }
    assert_refused("tutorail", "did you mean 'tutorial'");
}

TEST(a_comma_is_blamed_only_where_it_looks_like_a_decimal_one) {
    const char *cases[][2] = {{"{'entities': [{'rotation': [0, 0, 0, 1]}]}", "quaternion"},
                              {"{'entities': [{'rotation': [0,0,0,1]}]}", "quaternion"},
                              {"{'entities': [{'position': [1,2,3,4]}]}", "not 4"},
                              {"{'entities': [{'speed': 'slow, please'}]}", "not text"},
                              {"{'floor': {'size': [10, 1, 10]}}", "not 3"},
                              {"{'settings': {'light.direction': [1, 2, 3, 0]}}", "three numbers"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_json("bad.json", "%s", cases[i][0]);
        assert_null(strstr(assert_refused("bad.json", cases[i][1]).message, "decimal"));
    }
}

TEST(a_file_past_the_limit_is_refused_unread) {
    write_text("huge.json", "");
    assert_int_equal(truncate("huge.json", (256 << 20) + 1), 0);
    assert_refused("huge.json", "256 MiB");
}

static void assert_decodes(const char *bytes, size_t length, const char *wanted) {
    Text text = {0};
    Error error;
    text_add_bytes(&text, bytes, length);
    if (text_decode("f", &text, &error))
        assert_string_equal(text_string(&text), wanted);
    else
        assert_true(wanted[0] == 'f' && strncmp(error.message, wanted, strlen(wanted)) == 0);
    text_free(&text);
}
#define ASSERT_DECODES(literal, wanted) assert_decodes(literal, sizeof(literal) - 1, wanted)

TEST(text_reads_the_same_however_it_was_saved) {
    const char *wanted = "#\xC3\xA9\n\xF0\x9F\x9A\x9A\n\n";
    ASSERT_DECODES("#\xC3\xA9\r\n\xF0\x9F\x9A\x9A\r\r", wanted);
    ASSERT_DECODES("\xEF\xBB\xBF#\xC3\xA9\n\xF0\x9F\x9A\x9A\n\n", wanted);
    ASSERT_DECODES("\xFF\xFE#\0\xE9\0\r\0\n\0\x3D\xD8\x9A\xDE\n\0\n\0", wanted);
    ASSERT_DECODES("\xFE\xFF\0#\0\xE9\0\n\xD8\x3D\xDE\x9A\0\n\0\n", wanted);
    ASSERT_DECODES("#\0\xE9\0\n\0\x3D\xD8\x9A\xDE\n\0\n\0", wanted);
    ASSERT_DECODES("ok\ncaf\xE9\n", "f:2: the file's encoding");
    ASSERT_DECODES("\xFF\xFE#\0\x3D\xD8", "f:1: the file's encoding");
    ASSERT_DECODES("\xFF\xFE\0\0#\0\0\0", "f:1: the file's encoding");
}

TEST(entities_are_placed_named_and_given_their_kinds_traits) {
    write_json(
        "scene.json",
        "{'kinds': {'wall': {'color': '#102030', 'selectable': false, 'speed': 0}}, 'entities': ["
        "{'name': 'red', 'position': [0, 1, 2], 'grid': [3, 2, 1.5], 'selected': true},"
        "{'kind': 'wall', 'speed': 2, 'rotation': [90, 90, 0], 'scale': [1, 2, 3]},"
        "{'name': 'wall_1', 'position': [0, -2, 0]}]}");
    const Level *level = &stage_with("scene.json", 100, 100)->level;
    const Scene *scene = &level->scene;
    assert_int_equal(scene->selected_count, 6);
    assert_string_equal(level_name_of(level, 4), "red-4");
    assert_near(
        vec3_length(vec3_sub(transform_position(&scene->transforms[4]), (Vec3){0, 1, 2.75})), 0, 0);
    assert_string_equal(level_name_of(level, 6), "wall_1_");
    assert_true(!scene->entities[6].selectable && scene->entities[6].speed == 2 &&
                scene->paints[6].color.g == 0x20);
    Vec3 corner = transform_point(&scene->transforms[6], (Vec3){1, 1, 1});
    assert_true(corner.x == 2 && corner.y == -3 && corner.z == -1);
    assert_int_equal(level->floor, 8);
    assert_near(level->ground_y, -2.5, 1e-5);
}

TEST(paths_may_hold_backslashes_spaces_and_other_scripts) {
    write_ring("my \xE5\x9C\xBA/art/ring one.obj");
    write_json("my \xE5\x9C\xBA/scene.json",
               "{'kinds': {'a': {'mesh': 'art\\\\ring one.obj'}}, 'entities': [{'kind': 'a'}]}");
    assert_int_equal(scene_mesh_of(&stage_with("my \xE5\x9C\xBA/scene.json", 9, 9)->level.scene, 0)
                         ->triangle_count,
                     160);
    write_text("tests/deep/a.replay", "");
    char *path = path_from("tests/deep/a.replay", "./my \xE5\x9C\xBA/scene.json");
    assert_string_equal(path, "../../my \xE5\x9C\xBA/scene.json");
    free(path);
}

TEST(the_bundled_army_has_a_hundred_thousand) {
    assert_int_equal(stage_with("army", 9, 9)->level.floor, 100000);
}

static void write_row(int outline_width, int crates) {
    write_json("scene.json",
               "{'camera': {'position': [0, 5, 5], 'target': [0, 0, 0]}, 'settings': "
               "{'outline.width': %d},"
               "'entities': [{'grid': [%d, 1, 2]}]}",
               outline_width, crates);
}

static void press_f5(Stage *stage) {
    Key key = stage->game.settings.bindings.chords[ACTION_RELOAD][0].key;
    send(stage, (Event){.type = EVENT_KEY_DOWN, .key = key});
    send(stage, (Event){.type = EVENT_KEY_UP, .key = key});
}

TEST(a_reload_takes_the_files_changes_and_a_failure_keeps_the_old_scene) {
    write_row(4, 1);
    Stage *stage = stage_with("scene.json", 100, 100);
    set(stage, "outline.style", "glow");
    look_from(stage, (Vec3){9, 9, 9}, (Vec3){0, 0, 0});
    write_row(7, 3);
    press_f5(stage);
    assert_int_equal(stage->level.floor, 3);
    assert_true(stage->game.settings.outline.width == 7 &&
                stage->game.settings.outline.style == OUTLINE_GLOW);
    assert_near(stage->game.camera.position.x, 9, 0);

    scene_select_all(&stage->level.scene);
    write_text("scene.json", "{,");
    press_f5(stage);
    assert_false(stage_open(stage, "dropped.glb"));
    assert_int_equal(stage->level.scene.selected_count, 3);
    assert_true(stage->notice.is_problem && stage->notice.until > stage->game.tick);
    assert_has(stage->notice.text, "dropped.glb");
    assert_string_equal(stage->source, "scene.json");
}

static void note_share(void *last, const char *path, double share) {
    (void)path;
    *(double *)last = share;
}

TEST(a_long_load_reports_its_progress) {
    double share = 0;
    Assets assets = {.listener = {.progress = note_share, .progress_context = &share}};
    Level level;
    Error error;
    write_json("scene.json", "{'floor': null, 'entities': [{'grid': [100, 100, 2]}]}");
    assert_true(level_load(&level, "scene.json", &(PreviewOptions){0}, &assets, &error));
    assert_true(share > 0.5 && share <= 1);
    level_free(&level);
    assets_forget(&assets);
}

TEST(a_bad_byte_is_reported_on_its_line_with_any_line_ends) {
    ASSERT_DECODES("a\r\nb\r\ncaf\xE9", "f:3: the file's encoding");
    ASSERT_DECODES("a\rb\rcaf\xE9", "f:3: the file's encoding");
}

RUN_TESTS(T(a_comma_is_blamed_only_where_it_looks_like_a_decimal_one),
          T(a_bad_scene_names_the_place_and_the_cause), T(a_file_past_the_limit_is_refused_unread),
          T(text_reads_the_same_however_it_was_saved),
          T(entities_are_placed_named_and_given_their_kinds_traits),
          T(paths_may_hold_backslashes_spaces_and_other_scripts),
          T(the_bundled_army_has_a_hundred_thousand),
          T(a_reload_takes_the_files_changes_and_a_failure_keeps_the_old_scene),
          T(a_long_load_reports_its_progress),
          T(a_bad_byte_is_reported_on_its_line_with_any_line_ends))
