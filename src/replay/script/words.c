#include "replay/script/words.h"

#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"
#define LEFT_CURLY_QUOTE "\xE2\x80\x9C"

// Text pasted from a web page brings no-break spaces with it.
static size_t space_length(const char *at) {
    if (*at == ' ' || *at == '\t')
        return 1;
    return strncmp(at, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static const char *skip_spaces(const char *at) {
    while (space_length(at))
        at += space_length(at);
    return at;
}

static bool ends_line(const char *at) {
    return *at == '\n' || *at == '\0';
}

static bool starts_comment(const char *at) {
    return *at == '#' && space_length(at + 1);
}

// Within quotes, a quote is written twice. Backslashes are never special: paths hold them.
static const char *copy_quoted(const char *at, char **out, Error *error) {
    for (at++; *at != '"' || at[1] == '"'; at += 1 + (*at == '"')) {
        if (ends_line(at)) {
            error_set(error, STATUS_BAD_INPUT, "a double quote is not closed");
            return NULL;
        }
        *(*out)++ = *at;
    }
    return at + 1;
}

static const char *copy_word(const char *at, char **out, Error *error) {
    if (strncmp(at, LEFT_CURLY_QUOTE, 3) == 0) {
        error_set(error, STATUS_BAD_INPUT, "write straight double quotes, not curly ones");
        return NULL;
    }
    if (*at == '"' && !(at = copy_quoted(at, out, error)))
        return NULL;
    while (!ends_line(at) && !space_length(at) && !starts_comment(at))
        *(*out)++ = *at++;
    *(*out)++ = '\0';
    return at;
}

// A # starts a comment if it comes first on the line or stands alone. Otherwise it may be a colour.
static bool ends_words(const char *at, bool is_first) {
    return ends_line(at) || starts_comment(at) || (*at == '#' && (is_first || ends_line(at + 1)));
}

bool words_read_line(Words *words, const char **cursor, Error *error) {
    size_t length = strcspn(*cursor, "\n");
    const char *at = skip_spaces(*cursor);
    *cursor += length + ((*cursor)[length] == '\n');
    words->list.count = 0;
    if (!ARRAY_RESERVE(&words->pool, length + 1))
        return fail_memory(error);
    char *out = words->pool.items;
    while (!ends_words(at, words->list.count == 0)) {
        words->rest = words->list.count == 1 ? at : words->rest;
        if (!ARRAY_PUSH(&words->list, out))
            return fail_memory(error);
        if (!(at = copy_word(at, &out, error)))
            return false;
        words->end = at;
        at = skip_spaces(at);
    }
    return true;
}

void words_free(Words *words) {
    ARRAY_FREE(&words->list);
    ARRAY_FREE(&words->pool);
}

void word_add(Text *text, const char *word) {
    bool is_color = word[0] == '#' && word[1] && !strchr(word + 1, '#');
    bool quoted = !word[0] || strpbrk(word, is_color ? " \t\"" : " \t\"#") ||
                  strstr(word, NO_BREAK_SPACE) || strstr(word, LEFT_CURLY_QUOTE);
    text_add(text, quoted ? " \"" : " ");
    for (const char *at = word; *at; at++)
        text_add_bytes(text, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
    text_add(text, quoted ? "\"" : "");
}
