// A growable string buffer, and string comparisons that ignore the locale.
#pragma once

#include "core/base/error.h"

#include <stddef.h>

// A zeroed Text is empty. Once memory runs out, `failed` stays set and additions are ignored, so a
// run of additions needs one check at its end.
typedef struct {
    char *bytes; // NUL-terminated once anything was added
    size_t length, capacity;
    bool failed;
} Text;

// Makes room for `extra` more bytes. Returns false, and sets `failed`, if memory runs out.
bool text_reserve(Text *text, size_t extra);
void text_add_bytes(Text *text, const void *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
// Returns the contents, or "" if there are none. The result is valid until the text changes.
const char *text_string(const Text *text);
// Empties the text and resets `failed`, but keeps its memory.
void text_clear(Text *text);
void text_free(Text *text);

// Returns a string to free, or NULL when memory runs out.
char *string_printf(const char *format, ...) PRINTF_LIKE(1);
char ascii_lower(char letter);
// Glob match, in which only * is special and stands for any run of characters. Case matters.
bool string_matches(const char *string, const char *pattern);
// The comparisons below ignore the case of ASCII letters.
bool string_equal_nocase(const char *a, const char *b);
bool string_starts_with(const char *string, const char *prefix);
bool string_ends_with(const char *string, const char *suffix);
// `suffixes` ends with NULL.
bool string_ends_with_any(const char *string, const char *const *suffixes);
