#include "model/model_file.h"

#include "model/assimp/assimp_import.h"
#include "model/file_bytes.h"
#include "model/file_sniff.h"
#include "model/gltf/gltf_file.h"
#include "model/linear_mixing.h"
#include "model/model_pack.h"
#include "model/model_validate.h"

#include <string.h>

bool model_has_known_extension(const char *path) {
    static const char *const endings[] = {".gltf", ".glb", ".obj", ".fbx",
                                          ".dae",  ".stl", ".ply", NULL};
    return string_ends_with_any(path, endings);
}

// The sandbox's allowance for glTF. Parsed JSON takes the most memory for each byte of the file.
#define BYTES_PER_GLTF_BYTE 20.0
#define GLTF_BYTES_PER_SECOND 5e6

static bool read_model(Model *model, const char *path, Error *error) {
    char start[8];
    file_read_start(path, start, sizeof start);
    if (!string_ends_with(path, ".gltf") && !string_ends_with(path, ".glb") &&
        strncmp(start, "glTF", 4) != 0)
        return assimp_import(model, path, error);
    Text bytes = {0};
    sandbox_allow(BYTES_PER_GLTF_BYTE * (double)file_size(path),
                  (double)file_size(path) / GLTF_BYTES_PER_SECOND);
    GltfResult result = file_read(path, UINT32_MAX, "4 GiB", &bytes, error)
                            ? gltf_read(model, path, &bytes, error)
                            : GLTF_FAILED;
    text_free(&bytes);
    bool read =
        result == GLTF_READ || (result == GLTF_FOR_ASSIMP && assimp_import(model, path, error));
    if (read)
        model_mix_linearly(model);
    return read;
}

static bool read_and_pack(const char *path, Text *output, Error *error) {
    // Sniff first only for a known extension: some of Assimp's other formats are archives.
    const char *mistake = model_has_known_extension(path) ? file_sniff_mistake(path) : NULL;
    if (mistake)
        return FAIL_INPUT(error, "%s", mistake);
    Model *model = model_create();
    if (!model)
        return fail_memory(error);
    bool read = read_model(model, path, error) && (!model->files.failed || fail_memory(error));
    if (read)
        model_pack(model, output);
    else if (!error->out_of_memory && (mistake = file_sniff_mistake(path)))
        error_set(error, STATUS_BAD_INPUT, "%s", mistake);
    model_free(model);
    return read;
}

static void forward_warnings(const char *path, const char *lines, const LoadListener *listener) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        listener_warning(listener, line_format("warning: %s: %.*s", path, (int)length, lines).text);
        lines += length + (lines[length] == '\n');
    }
}

static Model *unpack_and_validate(const char *path, const Text *packed, Error *error) {
    Unpacker unpacker = {.at = packed->bytes, .left = packed->length};
    Model *model = model_unpack(&unpacker);
    if (!model) {
        unpack_report(&unpacker, path, "model", error);
    } else if (!model_validate(model, error)) {
        error_prepend(error, "%s: ", path);
        model_free(model);
        return NULL;
    }
    return model;
}

Model *model_load(const char *path, const LoadListener *listener, Error *error) {
    Text packed = {0};
    Model *model = sandbox_run(read_and_pack, path, listener, &packed, error)
                       ? unpack_and_validate(path, &packed, error)
                       : NULL;
    text_free(&packed);
    if (model)
        forward_warnings(path, text_string(&model->warnings), listener);
    return model;
}
