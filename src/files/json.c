#include "files/json.h"

#include "core/base/array.h"
#include "core/base/limit.h"
#include "text/suggest.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static bool is_digit(char letter) {
    return isdigit((unsigned char)letter);
}

static size_t skip_back_over_space(const char *text, size_t at) {
    while (at > 0 && isspace((unsigned char)text[at - 1]))
        at--;
    return at;
}

// Returns a hint for a syntax error, or NULL, and may move *line back to the real mistake. `end` is
// the offset just past the token that Jansson stopped at.
static const char *likely_cause(const char *text, size_t end, int *line) {
    size_t last = end > 0 ? end - 1 : 0, start = last;
    if (text[last] == '/' || text[last] == '#')
        return "JSON does not allow a comment";
    size_t before = skip_back_over_space(text, last);
    if ((text[last] == '}' || text[last] == ']') && before > 0 && text[before - 1] == ',') {
        for (size_t i = before; i < last; i++)
            *line -= text[i] == '\n';
        return "JSON does not allow a trailing comma";
    }
    while (start > 0 && is_digit(text[start - 1]))
        start--;
    if (is_digit(text[last]) && start > 1 && text[start - 1] == ',' && is_digit(text[start - 2]))
        return text[end] == ',' && is_digit(text[end + 1]) ? "a list goes in square brackets"
                                                           : DECIMAL_COMMA_HINT;
    // E2 80 starts the UTF-8 of the curly quotes.
    if (text[last] == '\'' || (end >= 3 && strncmp(text + end - 3, "\xE2\x80", 2) == 0))
        return "JSON takes only straight double quotes";
    return NULL;
}

json_t *json_parse(const char *path, const Text *text, Error *error) {
    json_error_t problem;
    errno = 0;
    json_t *root =
        json_loadb(text_string(text), text->length,
                   JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY, &problem);
    if (root)
        return root;
    // When memory runs out, Jansson usually gives no message, or blames the token that it was
    // storing.
    if (errno == ENOMEM || !problem.text[0]) {
        fail_memory(error);
        error_prepend(error, "%s: ", path);
        return NULL;
    }
    int line = MAX(problem.line, 1);
    const char *cause =
        likely_cause(text_string(text), MIN((size_t)MAX(problem.position, 0), text->length), &line);
    if (json_error_code(&problem) == json_error_invalid_syntax && strstr(problem.text, "escape"))
        cause = "in JSON, a backslash is written twice";
    if (json_error_code(&problem) == json_error_null_character)
        cause = "text cannot hold a control character";
    if (strstr(problem.text, "'NaN") || strstr(problem.text, "'Infinity"))
        cause = "a number must be finite";
    if (json_error_code(&problem) == json_error_numeric_overflow)
        cause = "the number is past the limit of " LIMIT_MAGNITUDE_TEXT;
    if (cause)
        error_set(error, STATUS_BAD_INPUT, "%s:%d: %s (%s)", path, line, cause, problem.text);
    else
        error_set(error, STATUS_BAD_INPUT, "%s:%d: %s", path, line, problem.text);
    return NULL;
}

bool json_fail_type(const json_t *value, const char *wanted, Error *error) {
    static const char *const types[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list",  [JSON_STRING] = "text",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    return FAIL_INPUT(error, "must be %s, not %s", wanted, types[json_typeof(value)]);
}

bool json_check_keys(json_t *object, const char *const *keys, Error *error) {
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at), *const *known = keys;
        while (*known && strcmp(*known, key) != 0)
            known++;
        if (!*known) {
            word_report_unknown(key, keys, "key", error);
            return FAIL_AT(error, "%.200s: ", key);
        }
    }
    return true;
}

static bool to_number(const json_t *json, double low, double high, double *value, Error *error) {
    if (!json_is_number(json)) {
        json_fail_type(json, "a number", error);
        if (json_is_string(json) && number_has_decimal_comma(json_string_value(json)))
            error_append(error, "; " DECIMAL_COMMA_HINT ", and no quotes");
        return false;
    }
    *value = json_number_value(json);
    return number_check(*value, low, high, error);
}

bool json_read_number(const json_t *object, const char *key, double low, double high, double *value,
                      Error *error) {
    const json_t *json = json_object_get(object, key);
    return !json || to_number(json, low, high, value, error) || FAIL_AT(error, "%s: ", key);
}

bool json_read_int(const json_t *object, const char *key, int low, int high, int *value,
                   Error *error) {
    double exact = *value;
    if (!json_read_number(object, key, low, high, &exact, error))
        return false;
    *value = (int)exact;
    return number_check_whole(exact, low, high, error) || FAIL_AT(error, "%s: ", key);
}

bool json_read_numbers(const json_t *object, const char *key, size_t count, double max,
                       double *values, Error *error) {
    const json_t *list = json_object_get(object, key);
    if (!list)
        return true;
    if (!json_is_array(list))
        return json_fail_type(list, "a list of numbers", error) || FAIL_AT(error, "%s: ", key);
    size_t given = json_array_size(list);
    if (given != count)
        return FAIL_INPUT(error, "%s: must have %zu numbers, not %zu", key, count, given);
    for (size_t i = 0; i < count; i++)
        if (!to_number(json_array_get(list, i), -max, max, &values[i], error))
            return FAIL_AT(error, "%s: ", key);
    return true;
}

bool json_read_vec3(const json_t *object, const char *key, Vec3 *value, Error *error) {
    double values[3] = {value->x, value->y, value->z};
    bool read = json_read_numbers(object, key, 3, LIMIT_MAGNITUDE, values, error);
    *value = (Vec3){values[0], values[1], values[2]};
    return read;
}

bool json_read_one_or_three(const json_t *object, const char *key, Vec3 spread, Vec3 *value,
                            Error *error) {
    if (!json_is_number(json_object_get(object, key)))
        return json_read_vec3(object, key, value, error);
    double one = 0;
    bool read = json_read_number(object, key, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE, &one, error);
    *value = vec3_scale(spread, one);
    return read;
}

bool json_read_string(const json_t *object, const char *key, const char **value, Error *error) {
    const json_t *json = json_object_get(object, key);
    if (json && !json_is_string(json))
        return json_fail_type(json, "text", error) || FAIL_AT(error, "%s: ", key);
    *value = json ? json_string_value(json) : *value;
    return true;
}

bool json_read_color(const json_t *object, const char *key, Color *value, Error *error) {
    const char *word = NULL;
    return json_read_string(object, key, &word, error) &&
           (!word || color_parse(word, value, error) || FAIL_AT(error, "%s: ", key));
}

bool json_read_switch(const json_t *object, const char *key, bool *value, Error *error) {
    const json_t *json = json_object_get(object, key);
    const char *word = json_is_string(json) ? json_string_value(json) : "";
    if (!json)
        return true;
    *value = json_is_true(json) || string_equal_nocase(word, "on");
    return *value || json_is_false(json) || string_equal_nocase(word, "off") ||
           json_fail_type(json, "true or false", error) || FAIL_AT(error, "%s: ", key);
}
