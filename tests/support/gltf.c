#include "gltf.h"

#include "files/output_file.h"
#include "model/path.h"

#include <stdio.h>

static Text blob, accessors, views;
static int added;

int gltf_add(int type, int width, const char *more, const double *values, size_t count) {
    size_t start = blob.length, size = type >= UNSIGNED_INTS ? 4 : type >= SHORTS ? 2 : 1;
    for (size_t i = 0; i < count; i++) {
        if (type == FLOATS)
            text_add_bytes(&blob, &(float){(float)values[i]}, size);
        else
            text_add_bytes(&blob, &(int32_t){(int32_t)values[i]}, size);
    }
    const char *shape =
        width == 16 ? "MAT4" : (const char *[]){"SCALAR", "VEC2", "VEC3", "VEC4"}[(width - 1) % 4];
    text_printf(&views, "%s{'buffer': 0, 'byteOffset': %zu, 'byteLength': %zu}", added ? "," : "",
                start, blob.length - start);
    text_printf(&accessors,
                "%s{%s 'bufferView': %d, 'componentType': %d, 'type': '%s', 'count': %zu}",
                added ? "," : "", more, added, type, shape, count / (size_t)width);
    text_add_bytes(&blob, "\0\0\0", -blob.length % 4);
    return added++;
}

int gltf_add_square(void) {
    return GLTF_ADD(FLOATS, 3, "", -1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0);
}

void gltf_write(const char *path, const char *format, ...) {
    static char keys[1 << 18];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(keys, sizeof keys, format, arguments);
    va_end(arguments);
    Error error;
    char *beside = string_printf("%s.bin", path);
    REQUIRE(beside && file_write(beside, blob.bytes, blob.length, REPLACE_ANYTHING, &error));
    write_json(path,
               "{'asset': {'version': '2.0'}, 'buffers': [{'uri': '%s', 'byteLength': %zu}], "
               "'bufferViews': [%s], 'accessors': [%s], %s}",
               path_file_name(beside), blob.length, text_string(&views), text_string(&accessors),
               keys);
    free(beside);
    text_free(&blob);
    text_free(&accessors);
    text_free(&views);
    added = 0;
}
