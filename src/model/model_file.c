#include "model/model_file.h"

#include "model/assimp_import.h"
#include "model/model_pack.h"
#include "model/model_sound.h"

#include <string.h>

bool model_is_named(const char *path) {
    static const char *const endings[] = {".gltf", ".glb", ".obj", ".fbx",
                                          ".dae",  ".stl", ".ply", NULL};
    return string_ends_with_any(path, endings);
}

static bool read_and_pack(const char *path, Text *output, Error *error) {
    Model *model = model_create();
    if (!model)
        return fail_memory(error);
    bool read = assimp_import(model, path, error);
    if (read)
        model_pack(model, output);
    model_free(model);
    return read;
}

static void pass_on_warnings(const char *path, const char *lines, const Listener *listener) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        listener_warning(listener, line_format("warning: %s: %.*s", path, (int)length, lines).text);
        lines += length + (lines[length] == '\n');
    }
}

static Model *receive(const char *path, const Text *packed, Error *error) {
    Unpacker unpacker = {.at = packed->bytes, .left = packed->length};
    Model *model = model_unpack(&unpacker);
    if (!model) {
        unpack_report(&unpacker, path, "model", error);
    } else if (!model_check_sound(model, error)) {
        error_prepend(error, "%s: ", path);
        model_free(model);
        return NULL;
    }
    return model;
}

Model *model_load(const char *path, const Listener *listener, Error *error) {
    Text packed = {0};
    Model *model = contain_run(read_and_pack, path, listener, &packed, error)
                       ? receive(path, &packed, error)
                       : NULL;
    text_free(&packed);
    if (model)
        pass_on_warnings(path, text_string(&model->warnings), listener);
    return model;
}
