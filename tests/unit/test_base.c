#include "../support/support.h"

#include "core/base/sort.h"
#include "core/base/utf8.h"
#include "text/suggest.h"

#include <string.h>

TEST(utf8_round_trips_and_refuses_malformed_bytes) {
    const uint32_t codes[] = {'a', 0x7F, 0x80, 0x7FF, 0x800, 0x7BB1, 0xFFFD, 0x10000, 0x10FFFF};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        char bytes[5] = "";
        size_t length = utf8_encode(codes[i], bytes);
        const char *cursor = bytes;
        assert_int_equal(utf8_next(&cursor), codes[i]);
        assert_ptr_equal(cursor, bytes + length);
    }
    const char *malformed[] = {"\x80",         "\xC0\xAF",         "\xE4\xB8",
                               "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        assert_int_equal(utf8_next(&malformed[i]), UTF8_INVALID);
}

TEST(users_text_stays_text_in_messages) {
    Error error;
    error_set(&error, STATUS_BAD_INPUT, "%s", "%s%n \033[2J\n\xFF caf\xC3\xA9");
    error_prepend(&error, "%s: ", "%d");
    assert_string_equal(error.message, "%d: %s%n ?[2J?? caf\xC3\xA9");
}

TEST(long_text_is_formatted_whole) {
    char *text = string_printf("%0300d|", 7);
    assert_int_equal(strlen(text), 301);
    assert_string_equal(text + 299, "7|");
    free(text);
}

TEST(numbers_refuse_what_is_not_plainly_decimal) {
    const char *cases[][2] = {{"1,5", "decimal comma"}, {"nan", "not a number"},
                              {"0x10", "not a number"}, {"", "not a number"},
                              {"1e999", "1,000,000"},   {"1000001", "1,000,000"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        double value = 0;
        assert_false(number_parse(cases[i][0], -1e6, 1e6, &value, &error));
        assert_has(error.message, cases[i][1]);
    }
}

TEST(numbers_are_written_short_and_read_back) {
    Text text = {0};
    number_add_rounded(&text, -1e-9);
    number_add_rounded(&text, 100);
    number_add_rounded(&text, 2.50000004);
    number_add_exact(&text, 0.1);
    assert_string_equal(text.bytes, " 0 100 2.5 0.1");
    for (int i = 0; i < 1000; i++) {
        double value = random_between(-1000, 1000);
        text_clear(&text);
        number_add_exact(&text, value);
        assert_true(strtod(text.bytes, NULL) == value);
    }
    text_free(&text);
}

TEST(settings_take_each_type_in_any_case) {
    Settings settings = settings_default();
    const char *pairs[][2] = {{"Outline.Style", "GLOW"}, {"outline.width", "2.5"},
                              {"background", "#0A0b0c"}, {"msaa", "8"},
                              {"hover", "off"},          {"light.direction", "1, -2 3"}};
    Error error;
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_true(settings_set(&settings, pairs[i][0], pairs[i][1], &error));
    assert_int_equal(settings.outline.style, OUTLINE_GLOW);
    assert_near(settings.outline.width, 2.5, 0);
    assert_true(colors_near(settings.background, (Color){10, 11, 12, 255}, 0));
    assert_int_equal(settings.msaa, 8);
    assert_false(settings.hover);
    assert_near(settings.light_direction[2], 3, 0);
}

TEST(bad_settings_say_why_and_change_nothing) {
    const char *cases[][3] = {{"outline.colour", "#ffffff", "did you mean 'outline.color'"},
                              {"outline.style", "crsip", "did you mean 'crisp'"},
                              {"outline.width", "33", "from 1 to 32"},
                              {"outline.color", "red", "#rrggbb"},
                              {"msaa", "3", "0, 2, 4, 8"},
                              {"light.direction", "0,0,0", "zeros"},
                              {"ui.scale", "0", "not from 0.5 to 4; or write auto"},
                              {"light.direction", "-0,5,-1,0", "three numbers"},
                              {"light.direction", "-0,5, -1, -1", "decimal comma"},
                              {"key.forwrd", "i", "did you mean 'key.forward'"},
                              {"key.forward", "pgaeup", "did you mean 'pageup'"},
                              {"key.forward", "shift", "modifier"}};
    Settings settings = settings_default(), usual = settings;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_false(settings_set(&settings, cases[i][0], cases[i][1], &error));
        assert_has(error.message, cases[i][2]);
    }
    assert_near(settings.outline.width, usual.outline.width, 0);
    assert_memory_equal(settings.light_direction, usual.light_direction,
                        sizeof usual.light_direction);
    assert_memory_equal(&settings.bindings, &usual.bindings, sizeof usual.bindings);
}

static Action action_of(const Bindings *bindings, const char *keys) {
    Chord chord;
    Error error;
    REQUIRE(chord_parse(keys, &chord, &error));
    return bindings_find(bindings, chord);
}

TEST(chords_find_their_actions) {
    Bindings bindings = bindings_default();
    for (Action action = ACTION_FORWARD; action < ACTION_COUNT; action++)
        assert_int_equal(bindings_find(&bindings, bindings.chords[action][0]), action);
    assert_int_equal(action_of(&bindings, "shift+w"), ACTION_FORWARD);
    assert_int_equal(action_of(&bindings, "ctrl+w"), ACTION_NONE);
    assert_int_equal(action_of(&bindings, "alt+tab"), ACTION_NONE);
    assert_int_equal(action_of(&bindings, "Shift+Ctrl+3"), ACTION_GROUP_1 + 2);

    Error error;
    assert_true(bindings_set(&bindings, ACTION_HELP, "w, h", &error));
    assert_int_equal(action_of(&bindings, "w"), ACTION_HELP);
    assert_int_equal(action_of(&bindings, "f1"), ACTION_NONE);
    assert_int_equal(action_of(&bindings, "up"), ACTION_FORWARD);
}

TEST(sorting_is_stable_at_any_length) {
    static SortPair pairs[2][3000];
    for (uint32_t count = 0; count <= 3000; count = count * 3 + 1) {
        for (uint32_t i = 0; i < count; i++)
            pairs[0][i] = (SortPair){sort_key((float)(random_below(41) - 20) * 1234.5f), i};
        sort_pairs(pairs[0], pairs[1], count);
        for (uint32_t i = 1; i < count; i++)
            assert_true(pairs[0][i - 1].key < pairs[0][i].key ||
                        (pairs[0][i - 1].key == pairs[0][i].key &&
                         pairs[0][i - 1].item < pairs[0][i].item));
    }
    assert_true(sort_key(-2) < sort_key(-1) && sort_key(-1) < sort_key(0) &&
                sort_key(0) < sort_key(0.5f));
}

TEST(a_suggestion_counts_two_swapped_letters_as_one_edit) {
    const char *const words[] = {"mop", "map", "tab", NULL};
    Error error;
    assert_int_equal(word_choose("tba", words, "word", &error), -1);
    assert_has(error.message, "did you mean 'tab'");
    assert_int_equal(word_choose("mpa", words, "word", &error), -1);
    assert_has(error.message, "did you mean 'map'");
}

TEST(utf8_refuses_a_longer_form_than_a_code_needs) {
    const char *overlong[] = {"\xC1\xBF", "\xE0\x80\xAF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF"};
    for (size_t i = 0; i < COUNT_OF(overlong); i++)
        assert_int_equal(utf8_next(&overlong[i]), UTF8_INVALID);
}

RUN_TESTS(T(utf8_round_trips_and_refuses_malformed_bytes), T(users_text_stays_text_in_messages),
          T(long_text_is_formatted_whole), T(numbers_refuse_what_is_not_plainly_decimal),
          T(numbers_are_written_short_and_read_back), T(settings_take_each_type_in_any_case),
          T(bad_settings_say_why_and_change_nothing), T(chords_find_their_actions),
          T(sorting_is_stable_at_any_length),
          T(a_suggestion_counts_two_swapped_letters_as_one_edit),
          T(utf8_refuses_a_longer_form_than_a_code_needs))
