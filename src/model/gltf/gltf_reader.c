#include "model/gltf/gltf_reader.h"

#include <float.h>

static bool to_size(const json_t *json, size_t *value) {
    double number = json_number_value(json);
    bool is_size =
        json_is_number(json) && number >= 0 && number <= UINT32_MAX && number == floor(number);
    *value = is_size ? (size_t)number : 0;
    return is_size;
}

const json_t *gltf_find(const Gltf *gltf, const char *list, const json_t *reference, size_t *index,
                        Error *error) {
    const json_t *found = to_size(reference, index)
                              ? json_array_get(json_object_get(gltf->root, list), *index)
                              : NULL;
    if (json_is_object(found))
        return found;
    if (json_is_number(reference))
        error_set(error, STATUS_BAD_INPUT, "there is no %s[%.10g]", list,
                  json_number_value(reference));
    else
        error_set(error, STATUS_BAD_INPUT, "it needs the number of one of the %s", list);
    return NULL;
}

bool gltf_size(const json_t *object, const char *key, size_t *value, Error *error) {
    const json_t *json = json_object_get(object, key);
    return !json || to_size(json, value) ||
           FAIL_INPUT(error, "%s must be a whole number from 0 to %u", key, UINT32_MAX);
}

bool gltf_floats(const json_t *object, const char *key, size_t count, float *values, Error *error) {
    const json_t *list = json_object_get(object, key);
    for (size_t i = 0; list && i < count; i++) {
        const json_t *item = json_array_get(list, i);
        if (!json_is_number(item) || fabs(json_number_value(item)) > FLT_MAX)
            return FAIL_INPUT(error, "%s must be a list of %zu numbers", key, count);
        values[i] = (float)json_number_value(item);
    }
    return true;
}

double gltf_number(const json_t *object, const char *key, double otherwise) {
    const json_t *json = json_object_get(object, key);
    return json_is_number(json) ? clamp(json_number_value(json), -FLT_MAX, FLT_MAX) : otherwise;
}

const char *gltf_text(const json_t *object, const char *key, const char *otherwise) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}
