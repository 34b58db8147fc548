// Any bytes as a glTF or GLB file. One that is read is made into a mesh too.
#include "model/gltf/gltf_file.h"
#include "model/model_mesh.h"
#include "model/model_validate.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Paths would lead the reader to files that are not the input. Large counts need no bytes behind
// them, and are only slow: in the program, the child's limits end those.
static bool is_worth_reading(const uint8_t *data, size_t size) {
    for (size_t i = 0; i + 2 < size; i++) {
        if (data[i] == '"' && (data[i + 1] == '/' || data[i + 1] == '\\'))
            return false;
        char number[32] = "";
        if (size - i > 8 && memcmp(data + i, "count\":", 7) == 0)
            memcpy(number, data + i + 7, MIN(size - i - 7, sizeof number - 1));
        double count = strtod(number, NULL);
        if (count > 1e4 && count < 1e10)
            return false;
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!is_worth_reading(data, size))
        return 0;
    Model *model = model_create();
    Text text = {0};
    FittedModel fitted_model;
    Error error;
    text_add_bytes(&text, data, size);
    if (gltf_read(model, "nowhere/at/all.gltf", &text, &error) == GLTF_READ &&
        model_validate(model, &error) &&
        fitted_model_make(&fitted_model, model, &(Fit){.root = TRANSFORM_IDENTITY}, &error))
        fitted_model_release(&fitted_model);
    text_free(&text);
    model_free(model);
    return 0;
}
