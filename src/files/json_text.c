#include "files/json_text.h"

#include "text/number.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static const char *skip_space(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r')
        at++;
    return at;
}

static const char *skip_string(const char *at) {
    for (at++; *at && *at != '"'; at++)
        at += at[0] == '\\' && at[1];
    return at + (*at == '"');
}

// Returns the comma or closing bracket that follows the value.
static const char *skip_value(const char *at) {
    for (size_t depth = 0; *at;) {
        bool closes = *at == '}' || *at == ']';
        if (!depth && (closes || *at == ','))
            break;
        depth += *at == '{' || *at == '[';
        depth -= closes;
        at = *at == '"' ? skip_string(at) : at + 1;
    }
    return at;
}

JsonWalk json_walk(const char *value) {
    value = skip_space(value ? value : "");
    return (JsonWalk){value, value, *value == '{', true};
}

bool json_walk_next(JsonWalk *walk) {
    const char *at = walk->is_first ? walk->value : skip_value(walk->value);
    if (walk->is_first ? *at != '{' && *at != '[' : *at != ',')
        return false;
    walk->is_first = false;
    walk->start = walk->value = skip_space(at + 1);
    if (!walk->has_keys)
        return *walk->start && *walk->start != ']';
    at = *walk->start == '"' ? skip_space(skip_string(walk->start)) : "";
    if (*at != ':')
        return false;
    walk->value = skip_space(at + 1);
    return true;
}

const char *json_text_member(const char *object, const char *key) {
    size_t length = strlen(key);
    for (JsonWalk walk = json_walk(object); walk.has_keys && json_walk_next(&walk);)
        if (strncmp(walk.start + 1, key, length) == 0 && walk.start[length + 1] == '"')
            return walk.value;
    return NULL;
}

// Returns how many bytes of the path the member's key matches, or 0 for a different key.
static size_t match_key(const JsonWalk *member, const char *path) {
    json_t *key = json_loadb(member->start, (size_t)(skip_string(member->start) - member->start),
                             JSON_DECODE_ANY, NULL);
    size_t length = json_string_length(key);
    bool matches = key && strncmp(path, json_string_value(key), length) == 0 && path[length] &&
                   strchr(".[:", path[length]);
    json_decref(key);
    return matches ? length + (path[length] == '.') : 0;
}

// Follows one step of the path, and returns its length, or 0. Keys may contain dots themselves, so
// the longest match wins.
static size_t step_into(JsonWalk *place, const char *path) {
    JsonWalk walk = json_walk(place->value);
    char *end = NULL;
    size_t wanted = !walk.has_keys && path[0] == '[' ? strtoul(path + 1, &end, 10) : 0, longest = 0;
    for (size_t index = 0; (walk.has_keys || end) && json_walk_next(&walk); index++) {
        size_t length = 0;
        if (!end)
            length = match_key(&walk, path);
        else if (index == wanted && *end == ']')
            length = (size_t)(end - path) + 1 + (end[1] == '.');
        if (length > longest) {
            longest = length;
            *place = walk;
        }
    }
    return longest;
}

JsonWalk json_text_follow(const char *text, const char *message) {
    JsonWalk place = json_walk(text);
    for (size_t length; (length = step_into(&place, message));)
        message += length;
    return place;
}

size_t json_text_line(const char *text, const char *at) {
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

bool json_text_has_decimal_comma(const char *value) {
    size_t length = *value == '[' ? 1 + strcspn(value + 1, "[]{\"") : 0;
    return value[length] == ']' && numbers_mix_commas(value, length);
}
