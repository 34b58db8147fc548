#include "model/model.h"

#include "core/base/limit.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// A damaged file could otherwise fill the terminal.
enum { MAX_MESSAGE_BYTES = 1 << 14 };

Model *model_create(void) {
    Model *model = calloc(1, sizeof *model);
    if (model && (model->skeleton = skeleton_create())) {
        model->facts.metres_per_unit = 1;
        return model;
    }
    free(model);
    return NULL;
}

void model_free(Model *model) {
    if (!model)
        return;
    skeleton_release(model->skeleton);
    for (size_t i = 0; i < model->images.count; i++)
        image_release(model->images.items[i]);
    void *blocks[] = {model->contents.items,  model->primitives.items, model->vertices.items,
                      model->corners.items,   model->influences.items, model->glow_uvs.items,
                      model->deltas.items,    model->joints.items,     model->instances.items,
                      model->materials.items, model->images.items,     model->warnings.bytes,
                      model->ignored.bytes,   model->files.bytes};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    free(model);
}

bool model_is_only_clips(const Model *model) {
    for (size_t i = 0; i < model->contents.count; i++)
        if (model->contents.items[i].primitives.count)
            return false;
    return model->skeleton->channels.count > 0;
}

__attribute__((format(printf, 2, 0))) static void add_unique_line(Text *lines, const char *format,
                                                                  va_list arguments) {
    char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    Line line = line_format("%s", text);
    size_t length = strlen(line.text);
    for (const char *at = text_string(lines); *at; at += strcspn(at, "\n") + 1)
        if (strncmp(at, line.text, length) == 0 && at[length] == '\n')
            return;
    if (lines->length < MAX_MESSAGE_BYTES)
        text_printf(lines, "%s\n", line.text);
}

void model_warn(Model *model, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_unique_line(&model->warnings, format, arguments);
    va_end(arguments);
}

void model_ignore(Model *model, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_unique_line(&model->ignored, format, arguments);
    va_end(arguments);
}

void model_note_file(Model *model, const char *path) {
    text_add_bytes(&model->files, path, strlen(path) + 1);
}

bool model_add_node(Model *model, uint32_t parent, const char *name, const Trs *trs,
                    const Transform *matrix, Error *error) {
    Skeleton *skeleton = model->skeleton;
    if (skeleton->nodes.count == LIMIT_NODES)
        return FAIL_INPUT(error, "the model is past the limit of " LIMIT_NODES_TEXT);
    Node node = {.parent = parent, .trs = *trs, .matrix = *matrix};
    return (skeleton_add_name(skeleton, name, &node.name) && ARRAY_PUSH(&skeleton->nodes, node) &&
            ARRAY_PUSH(&model->contents, (Content){.is_invisible = false})) ||
           fail_memory(error);
}

bool model_add_weights(Model *model, uint32_t count, Error *error) {
    Skeleton *skeleton = model->skeleton;
    Node *node = &skeleton->nodes.items[skeleton->nodes.count - 1];
    if (count > LIMIT_MORPH_TARGETS - skeleton->weights.count)
        return FAIL_INPUT(error, "the model is past the limit of " LIMIT_MORPH_TARGETS_TEXT);
    node->first_weight = (uint32_t)skeleton->weights.count;
    for (node->weight_count = 0; node->weight_count < count; node->weight_count++)
        if (!ARRAY_PUSH(&skeleton->weights, 0))
            return fail_memory(error);
    return true;
}

float linear_to_srgb(double value) {
    double within = clamp(value, 0, LIMIT_MAGNITUDE);
    if (within == 1)
        return 1;
    return (float)(within <= 0.0031308 ? 12.92 * within : 1.055 * pow(within, 1 / 2.4) - 0.055);
}
