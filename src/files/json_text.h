// JSON as text, walked without building anything: for counting before Jansson takes its memory, and
// for the places that Jansson does not keep. Any text is safe to walk; only valid JSON makes sense.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// One member of an object, or one item of a list.
typedef struct {
    const char *start; // of its key, if it has one
    const char *value;
    bool has_keys, is_first;
} JsonWalk;

// Before the first item. Anything but an object or a list has none, nor has NULL.
JsonWalk json_walk(const char *value);
bool json_walk_next(JsonWalk *walk);
// The value under a key that is written without escapes, or NULL.
const char *json_text_member(const char *object, const char *key);

// Follows a path such as "entities[3].scale", at the start of `message`, as far as the text has it.
JsonWalk json_text_follow(const char *text, const char *message);
size_t json_text_line(const char *text, const char *at);
// Whether a list has both kinds of comma, as [1,5, 0, 2] does.
bool json_text_has_decimal_comma(const char *value);
