#include "../support/support.h"

#include "model/file_bytes.h"
#include "replay/run/compare.h"
#include "replay/run/runner.h"
#include "replay/script/script.h"

#include <string.h>

TEST(a_bad_line_is_named_with_its_cause) {
    const char *cases[][2] = {
        {"\n# note\nclik 1 2", "s:3: unknown command 'clik'; did you mean 'click'"},
        {"# only this\n", "s: the script has no commands"},
        {"wait soon", "s:1: wait: 'soon' is not a number"},
        {"wait 1.5", "whole number"},
        {"set outline style glow", "use one of: outline.style, "},
        {"click 100, 200", "spaces, not commas"},
        {"wait until", "wait until idle [TICKS]"},
        {"wait 1 2", "wait until FACT VALUE... [for TICKS]"},
        {"wait until count", "write it as 'wait until count N'"},
        {"wait until count 1 for -2", "not from 0"},
        {"wait until idle 1 2", "wait until idle [TICKS]"},
        {"type \"\"", "empty"},
        {"size 1 1\ngame", "s:2: game: it must come first"},
        {"game\nscene yard", "'scene' is only for Picket's own scenes"},
        {"game\nset hover off", "'set' is only"},
        {"game\nwait until idle", "'wait until idle' is only"},
        {"game\nprint clip a", "the fact 'clip' is only"},
        {"game\nsize 9 9 2", "scaled or empty"},
        {"game\nprint output", "only be expected"},
        {"expect output a", "only a game has output"},
        {"click at 1 2", "at X Y Z"},
        {"drag at 1 2 3 4", "two ends"},
        {"version 2\nsize 400 300\nclick 400 10",
         "s:3: click: 400 10 is outside the window of 400 by 300"},
        {"version 2\ndrag -1 0 5 5", "outside the window"},
        {"version 2\nscreenshot a.jpg", "must end in .png"},
        {"wait -1", "not from 0"},
        {"wheel 0,5", "decimal comma"},
        {"wait 100000001", "100,000,000"},
        {"wait 99999990\nclick 1 1", "s:2: the script is past the limit of 100,000,000"},
        {"size 9000 10 2", "16,384"},
        {"size 10 10 2\nsize 9000 10", "s:2: size: the frame is past the limit"},
        {"version 4\nteleport",
         "s:1: version: the script is version 4, and this Picket reads up to version 3"},
        {"version 2\nteleport", "s:2: unknown command"},
        {"size 1 1\nversion 1", "first"},
        {"set hover off\nscene yard", "s:2: scene: it must come before"},
        {"scene my scene.json", "double quotes"},
        {"click my crate", "double quotes"},
        {"click \"open", "not closed"},
        {"click \xE2\x80\x9Cred\xE2\x80\x9D", "curly"},
        {"press ctlr+a", "unknown key"},
        {"down lefft", "did you mean 'left'"},
        {"shift+wait 20", "only click"},
        {"camera 1 2 3 1 2 3", "same point"},
        {"expect selectd a", "did you mean 'selected'"},
        {"expect selected", "NAME..."},
        {"expect pixel 1 1 red", "#rrggbb"},
        {"print count 3", "write it as 'print count'"},
        {"print frame", "screenshot"},
        {"screenshot a/../../b.png", "not under"},
        {"// note", "a comment starts with #"},
        {"%s%n 1", "'%s%n'"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_false(script_check("s", cases[i][0], NULL, NULL, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        assert_has(error.message, cases[i][1]);
    }
}

static void assert_words(const char *line, const char *joined) {
    Words words = {0};
    Text text = {0};
    Error error;
    assert_true(words_read_line(&words, &line, &error));
    for (size_t i = 0; i < words.list.count; i++)
        text_printf(&text, "<%s>", words.list.items[i]);
    assert_string_equal(text_string(&text), joined);
    words_free(&words);
    text_free(&text);
}

TEST(comments_start_only_where_they_should) {
    assert_words("#all of it", "");
    assert_words("\t set background #102030 # why", "<set><background><#102030>");
    assert_words("click \"a # b\"# c", "<click><a # b>");
    assert_words("click C# #", "<click><C>");
    assert_words("click C#", "<click><C#>");
    assert_words("scene art\\new\\a.json #", "<scene><art\\new\\a.json>");
}

TEST(any_word_reads_back_as_it_was_written) {
    const char *pieces[] = {"a",  " ",        "\"",           "#",           "\\",
                            "%s", "\xC2\xA0", "\xE2\x80\x9C", "\xE7\xAE\xB1"};
    for (int round = 0; round < 3000; round++) {
        Text word = {0}, line = {0}, joined = {0};
        for (int length = random_below(5); length; length--)
            text_add(&word, pieces[random_below(COUNT_OF(pieces))]);
        text_add(&line, "x");
        word_add(&line, text_string(&word));
        word_add(&line, text_string(&word));
        text_printf(&joined, "<x><%s><%s>", text_string(&word), text_string(&word));
        assert_words(line.bytes, joined.bytes);
        text_free(&word);
        text_free(&line);
        text_free(&joined);
    }
}

static bool run(Stage *stage, const char *script, Error *error) {
    write_text("a.replay", script);
    FILE *printed = fopen("printed", "w");
    REQUIRE(printed);
    Outputs outputs = {0};
    RunOptions options = {.out = "out", .printed = printed, .outputs = &outputs};
    bool passed = run_script(stage, "a.replay", "a", &options, error);
    outputs_free(&outputs);
    fclose(printed);
    return passed;
}

TEST(what_print_writes_is_a_valid_expect) {
    write_json(
        "scene.json",
        "{'entities': [{'name': '\\'odd\\' #1 %%n', 'position': [0.1234567, 0.5, -900000.1]}]}");
    Stage *stage = stage_with("scene.json", 9, 9);
    const char *start = "scene scene.json\nsize 90 60 1.5\nclick 45 30\n";
    Text script = {0};
    Error error;
    text_printf(&script,
                "%sprint selected\nprint count\nprint hover\nprint pick 45 30.5\nprint "
                "camera\nprint pixel 45 30\n"
                "print outline_draws\nprint position \"\"\"odd\"\" #1 %%n\"\n",
                start);
    assert_true(run(stage, script.bytes, &error));
    Text printed = read_all("printed");
    assert_has(printed.bytes, "hover \"\"\"odd\"\" #1 %n\"\n");
    text_clear(&script);
    text_add(&script, start);
    int lines = 0;
    for (char *rest = NULL, *line = strtok_r(printed.bytes, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest), lines++)
        text_printf(&script, "expect %s\n", line);
    assert_int_equal(lines, 8);
    assert_true(run(stage, script.bytes, &error));
    text_free(&script);
    text_free(&printed);
}

TEST(a_failure_gives_the_line_the_tick_and_both_values) {
    const char *cases[][2] = {
        {"expect selected crate2",
         "a.replay:4: tick 20: expected 'selected crate2', found "
         "'selected crate1'; missing: crate2; extra: crate1; see out/a-4.failed.png"},
        {"expect selected crate1 crat2", "did you mean 'crate2'"},
        {"expect selected none", "found 'selected crate1'"},
        {"expect selected crate*", "missing: crate2"},
        {"expect not selected box*", "no entity's name matches 'box*'"},
        {"click chip crate", "no chip shows for the kind 'crate'; chips need 'set hud on'"},
        {"click chip crat", "did you mean 'crate'"},
        {"expect count 2", "found 'count 1'"},
        {"expect hover none", "found 'hover crate1'"},
        {"expect pick 0 0 floor", "found 'pick 0 0 none'"},
        {"expect position crate2 2 0 0.002", "found 'position crate2 2 0 0'"},
        {"expect camera 0 0 3 0.01 0 0", "found 'camera 0 0 3 0 0 2'"},
        {"expect pixel 0 0 #1a1a1d", "found 'pixel 0 0 #1a1a1a'"},
        {"expect pixel 80 0 #000000", "outside the window"},
        {"expect selected crate2", "; missing: crate2; extra: crate1"},
        {"expect not selected crate1", "expected 'not selected crate1', found 'selected crate1'"},
        {"expect not selected crat2", "did you mean 'crate2'"},
        {"expect group 3 crate1", "found 'group 3 none'; missing: crate1"},
        {"expect position crate1 0 0 0 within 0.9", "within 0.9', found"},
        {"rightclick at 0 0 900", "0 0 900 is out of view"},
        {"expect outline_draws 0", "found 'outline_draws 2'"},
        {"expect frame none.png", "--update writes it"},
        {"camera 6.5 0 1.5 2 0 0\nclick crate1", "'crate1' does not show: 'crate2' is in the way"},
        {"camera 0 0 3 0 0 9\nclick crate1", "out of view"},
        {"size 0 0\nscreenshot a.png", "minimised"}};
    Stage *stage = stage_with("tutorial", 9, 9);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *script = string_printf("scene tutorial\nsize 80 60\nclick crate1\n%s\n", cases[i][0]);
        Error error;
        assert_false(run(stage, script, &error));
        assert_int_equal(error.status, STATUS_FAILED);
        assert_has(error.message, cases[i][1]);
        free(script);
    }
}

TEST(a_slip_for_a_point_stops_the_script_unless_a_unit_has_that_name) {
    write_json("scene.json", "{'entities': [{'name': '3,4'}]}");
    Stage *stage = stage_with("scene.json", 9, 9);
    const char *slips[] = {"click 100,200", "move 100", "rightclick (1,2)", "doubleclick 10x20",
                           "scene tutorial\nclick 3,4"};
    Error error;
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        char *script = string_printf("scene scene.json\nclick 3,4\nprint count\n%s\n", slips[i]);
        assert_false(run(stage, script, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        assert_has(error.message, "a point is written X Y");
        assert_int_equal(file_size("printed"), 0);
        free(script);
    }
    assert_true(run(stage, "scene scene.json\nclick 3,4\nexpect selected 3,4\n", &error));
}

static bool look_the_same(const Image *a, const Image *b) {
    Image *difference = image_create(a->width, a->height);
    REQUIRE(difference);
    bool same = frames_compare(a, b, difference).same;
    image_release(difference);
    return same;
}

TEST(frames_forgive_rounding_but_not_one_small_missing_outline) {
    Stage *stage = stage_with("yard", 640, 360);
    look_from(stage, (Vec3){0, 60, 60}, (Vec3){0, 0, 0});
    set(stage, "outline.width", "1");
    Image *plain = frame_of(stage);
    scene_select(&stage->level.scene, 16, true);
    Image *outlined = frame_of(stage), *rounded = frame_of(stage);
    for (size_t i = 0; i + 1 < image_area(rounded); i++) {
        if (random_below(200) == 0)
            rounded->pixels[i] = outlined->pixels[i + 1]; // an edge that fell the other way
        rounded->pixels[i].g = (uint8_t)clamp(rounded->pixels[i].g + random_below(7) - 3, 0, 255);
    }
    assert_true(look_the_same(outlined, rounded));
    assert_false(look_the_same(outlined, plain));
    assert_false(look_the_same(plain, outlined));
    image_release(plain);
    image_release(outlined);
    stage = stage_with("tutorial", 400, 300);
    set(stage, "outline.style", "crisp");
    scene_select(&stage->level.scene, 0, true);
    plain = frame_of(stage);
    set(stage, "outline.width", "4");
    outlined = frame_of(stage);
    assert_false(look_the_same(plain, outlined));
    image_release(plain);
    image_release(outlined);
    image_release(rounded);
}

TEST(an_order_to_a_hidden_place_fails_and_names_what_hides_it) {
    write_json(
        "scene.json",
        "{'version': 2, 'floor': {'size': 40}, 'camera': {'position': [0, 12, 12]}, 'entities': ["
        "{'name': 'barn', 'position': [0, 2, 0], 'scale': 4, 'selectable': false}, {'position': "
        "[-6, 0], 'selected': true}]}");
    Stage *stage = stage_with("scene.json", 9, 9);
    Error error;
    assert_false(run(stage, "version 3\nscene scene.json\nrightclick at 0 0 -4\n", &error));
    assert_has(error.message, "0 0 -4 is hidden, so the order would go to 'barn'");
    assert_false(run(stage, "version 3\nscene scene.json\nrightclick at 0 0 -2.1\n", &error));
    assert_false(run(stage, "version 3\nscene scene.json\nrightdrag at 6 0 0 at 0 0 -4\n", &error));
    assert_true(run(stage,
                    "version 3\nscene scene.json\nrightclick at 0 4 0\nrightclick at 0 3.8 "
                    "0\nclick at 0 0 -4\n",
                    &error));
    assert_true(run(stage, "version 2\nscene scene.json\nrightclick at 0 0 -4\n", &error));
}

RUN_TESTS(T(a_slip_for_a_point_stops_the_script_unless_a_unit_has_that_name),
          T(a_bad_line_is_named_with_its_cause), T(comments_start_only_where_they_should),
          T(any_word_reads_back_as_it_was_written), T(what_print_writes_is_a_valid_expect),
          T(a_failure_gives_the_line_the_tick_and_both_values),
          T(frames_forgive_rounding_but_not_one_small_missing_outline),
          T(an_order_to_a_hidden_place_fails_and_names_what_hides_it))
