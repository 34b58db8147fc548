#include "text/text.h"

#include "core/base/array.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool text_reserve(Text *text, size_t extra) {
    size_t wanted = text->length + extra + 1;
    if (!text->failed && wanted > text->capacity)
        text->failed = !block_grow(&text->bytes, &text->capacity, wanted, 1);
    return !text->failed;
}

void text_add_bytes(Text *text, const void *bytes, size_t length) {
    if (!text_reserve(text, length))
        return;
    if (length)
        memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

__attribute__((format(printf, 2, 0))) static void add_list(Text *text, const char *format,
                                                           va_list arguments) {
    char short_text[128];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(short_text, sizeof short_text, format, arguments);
    if (length >= 0 && (size_t)length < sizeof short_text)
        text_add_bytes(text, short_text, (size_t)length);
    else if (length >= 0 && text_reserve(text, (size_t)length))
        text->length +=
            (size_t)vsnprintf(text->bytes + text->length, (size_t)length + 1, format, again);
    va_end(again);
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_list(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->length ? text->bytes : "";
}

void text_clear(Text *text) {
    text->length = 0;
    text->failed = false;
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

char *string_printf(const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    add_list(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

char ascii_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

bool string_starts_with(const char *string, const char *prefix) {
    for (; *prefix; string++, prefix++)
        if (ascii_lower(*string) != ascii_lower(*prefix))
            return false;
    return true;
}

bool string_matches(const char *string, const char *pattern) {
    const char *after_star = NULL, *run_end = NULL;
    while (*string) {
        if (*pattern == '*') {
            after_star = ++pattern;
            run_end = string;
        } else if (*pattern == *string) {
            pattern++;
            string++;
        } else if (after_star) {
            pattern = after_star;
            string = ++run_end;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

bool string_equal_nocase(const char *a, const char *b) {
    return string_starts_with(a, b) && a[strlen(b)] == '\0';
}

bool string_ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string), tail = strlen(suffix);
    return length >= tail && string_equal_nocase(string + length - tail, suffix);
}

bool string_ends_with_any(const char *string, const char *const *suffixes) {
    while (*suffixes && !string_ends_with(string, *suffixes))
        suffixes++;
    return *suffixes != NULL;
}
