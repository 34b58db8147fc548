#include "replay/run/name_pattern.h"

#include "replay/script/words.h"

#include <string.h>

enum { MIN_FAMILY = 3 };

static bool expand_pattern(const Names *all, const char *pattern, Names *expanded, Error *error) {
    bool matches = false;
    for (uint32_t i = 0; i < all->starts.count; i++) {
        if (!string_matches(names_get(all, i), pattern))
            continue;
        matches = true;
        if (!names_intern(expanded, names_get(all, i), NULL, error))
            return false;
    }
    return matches || FAIL(error, STATUS_FAILED, "no entity's name matches '%.200s'", pattern);
}

bool name_patterns_expand(Driver driver, const char *const *words, size_t count, Names *expanded,
                          Error *error) {
    Names all = {0};
    bool holds = true;
    for (size_t i = 0; holds && i < count; i++) {
        bool has_star = strchr(words[i], '*') != NULL;
        holds = (!has_star || all.starts.count || DRIVE(driver, list_names, &all, error)) &&
                (has_star && names_find(&all, words[i]) == NO_NAME
                     ? expand_pattern(&all, words[i], expanded, error)
                     : names_intern(expanded, words[i], NULL, error));
    }
    names_free(&all);
    return holds;
}

// The name with * in place of its last number, if that matches several entities, all of them
// members.
static bool find_family(const Names *all, const Names *members, const char *name, Line *pattern) {
    size_t length = strlen(name), size = 0;
    while (length && strchr("0123456789", name[length - 1]))
        length--;
    *pattern = line_format("%.*s*", (int)length, name);
    if (!length || !name[length] || strlen(pattern->text) != length + 1 ||
        names_find(all, pattern->text) != NO_NAME)
        return false;
    for (uint32_t i = 0; i < all->starts.count; i++) {
        if (!string_matches(names_get(all, i), pattern->text))
            continue;
        if (names_find(members, names_get(all, i)) == NO_NAME)
            return false;
        size++;
    }
    return size >= MIN_FAMILY;
}

static bool is_covered(const Names *patterns, const char *name) {
    for (uint32_t i = 0; i < patterns->starts.count; i++)
        if (string_matches(name, names_get(patterns, i)))
            return true;
    return false;
}

bool name_patterns_write(const Names *all, const Names *members, size_t max_words, Text *line) {
    Names patterns = {0};
    Text words = {0};
    Error unused;
    size_t count = 0;
    for (uint32_t i = 0; i < members->starts.count && count <= max_words; i++) {
        const char *name = names_get(members, i);
        Line pattern;
        if (is_covered(&patterns, name))
            continue;
        bool is_family = find_family(all, members, name, &pattern);
        line->failed |= is_family && !names_add(&patterns, pattern.text, &unused);
        word_add(&words, is_family ? pattern.text : name);
        count++;
    }
    if (count <= max_words)
        text_add(line, count ? text_string(&words) : " none");
    line->failed |= words.failed;
    names_free(&patterns);
    text_free(&words);
    return count <= max_words;
}
