// Scans JSON source text without building a tree. It counts entities before Jansson allocates for
// them, and finds the line numbers that Jansson does not keep. Any text is safe to scan, but only
// valid JSON gives meaningful results.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// An iterator over an object's members or a list's items. It points into the text.
typedef struct {
    const char *start; // of its key, if it has one
    const char *value;
    bool has_keys, is_first;
} JsonWalk;

// Returns an iterator positioned before the first item of `value`. NULL, and anything but an object
// or a list, has no items.
JsonWalk json_walk(const char *value);
// Advances to the next item. Returns false at the end.
bool json_walk_next(JsonWalk *walk);
// Returns the text of the value under `key`, or NULL. A key written with escapes is not found.
const char *json_text_member(const char *object, const char *key);

// Follows the path that begins `message`, such as "entities[3].scale", and returns the deepest item
// that exists in the text.
JsonWalk json_text_follow(const char *text, const char *message);
// Returns the line number of `at`, counting from 1.
size_t json_text_line(const char *text, const char *at);
// Returns whether `value` is a list that seems to use decimal commas, such as [1,5, 0, 2].
bool json_text_has_decimal_comma(const char *value);
