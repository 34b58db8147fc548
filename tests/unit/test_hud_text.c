// The text that the HUD shows for counts and keys.
#include "../support/support.h"

#include "hud/panel_text.h"

#include <stdio.h>

TEST(a_count_has_commas_between_its_thousands) {
    static const struct {
        size_t count;
        const char *text;
    } cases[] = {{0, "0"},
                 {999, "999"},
                 {1000, "1,000"},
                 {20005, "20,005"},
                 {999999, "999,999"},
                 {1000000, "1,000,000"},
                 {1023004, "1,023,004"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CountText count = count_text(cases[i].count);
        assert_string_equal(count.text, cases[i].text);
    }
}

static void name_in_brackets(const void *context, Key key, char *label, size_t size) {
    (void)context;
    snprintf(label, size, "[%s]", key_name(key));
}

// Ctrl with a letter follows the letter on the key, so it does not ask the keyboard layout.
TEST(a_key_label_names_exactly_the_modifiers_of_its_chord) {
    const char *cases[][2] = {{"f2", "[f2]"},
                              {"shift+f2", "Shift+[f2]"},
                              {"alt+f2", "Alt+[f2]"},
                              {"ctrl+alt+shift+f2", "Ctrl+Alt+Shift+[f2]"},
                              {"h", "[h]"},
                              {"ctrl+h", "Ctrl+H"},
                              {"none", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bindings bindings = bindings_default();
        Error error;
        char label[48];
        REQUIRE(bindings_set(&bindings, ACTION_HELP, cases[i][0], &error));
        key_label((KeyNames){name_in_brackets, NULL}, &bindings, ACTION_HELP, label, sizeof label);
        assert_string_equal(label, cases[i][1]);
    }
}

TEST(the_selected_are_named_in_the_scenes_order_whichever_was_selected_first) {
    write_json("scene.json", "{'entities': [{'name': 'c'}, {'name': 'a'}, {'name': 'b'}]}");
    Stage *stage = stage_with("scene.json", 80, 60);
    for (Slot i = 0; i < 3; i++)
        scene_select(&stage->level.scene, (i + 2) % 3, true);
    Text names = {0};
    panel_text_names(&stage->level, &names);
    assert_string_equal(text_string(&names), "c, a, b");
    text_free(&names);
}

TEST(a_clip_is_named_only_while_the_player_steps_through_them) {
    Stage *stage = stage_with("skirmish", 320, 240);
    Game *game = &stage->game;
    scene_select(&stage->level.scene, 0, true);
    assert_false(game_describe(game, NULL).shows_clip);
    send(stage, (Event){.type = EVENT_KEY_DOWN,
                        .key = game->settings.bindings.chords[ACTION_NEXT_CLIP][0].key});
    assert_true(game_describe(game, NULL).shows_clip);
    scene_select(&stage->level.scene, 1, true);
    assert_false(game_describe(game, NULL).shows_clip);
    game->settings.behavior.names_only_stepped_clips = false;
    assert_true(game_describe(game, NULL).shows_clip);
}

RUN_TESTS(T(a_count_has_commas_between_its_thousands),
          T(a_key_label_names_exactly_the_modifiers_of_its_chord),
          T(the_selected_are_named_in_the_scenes_order_whichever_was_selected_first),
          T(a_clip_is_named_only_while_the_player_steps_through_them))
