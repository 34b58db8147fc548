#include "model/model_pack.h"

#include "model/image/image_file.h"

#include <string.h>

// One of the model's arrays. Its items are copied as bytes, so no pointer in them may be used.
typedef struct {
    void *items; // the address of the array's pointer
    size_t *count, *capacity, item_size;
} Table;

enum { TABLE_COUNT = 19 };

#define TABLE(array)                                                                               \
    { &(array).items, &(array).count, &(array).capacity, sizeof *(array).items }
#define TEXT(text)                                                                                 \
    { &(text).bytes, &(text).length, &(text).capacity, 1 }

static void list_tables(Model *model, Table tables[TABLE_COUNT]) {
    Skeleton *skeleton = model->skeleton;
    const Table all[TABLE_COUNT] = {
        TABLE(skeleton->nodes),    TABLE(skeleton->weights), TABLE(skeleton->clips),
        TABLE(skeleton->channels), TABLE(skeleton->keys),    TABLE(skeleton->names),
        TABLE(model->contents),    TABLE(model->primitives), TABLE(model->vertices),
        TABLE(model->corners),     TABLE(model->influences), TABLE(model->glow_uvs),
        TABLE(model->deltas),      TABLE(model->joints),     TABLE(model->instances),
        TABLE(model->materials),   TEXT(model->warnings),    TEXT(model->ignored),
        TEXT(model->files)};
    memcpy(tables, all, sizeof all);
}

static char *items_of(const Table *table) {
    char *items = NULL;
    memcpy(&items, table->items, sizeof items);
    return items;
}

void model_pack(Model *model, Text *output) {
    Table tables[TABLE_COUNT];
    list_tables(model, tables);
    size_t size = sizeof model->facts + (TABLE_COUNT + 1) * sizeof(size_t);
    for (int i = 0; i < TABLE_COUNT; i++)
        size += *tables[i].count * tables[i].item_size;
    text_reserve(output, size);
    text_add_bytes(output, &model->facts, sizeof model->facts);
    for (int i = 0; i < TABLE_COUNT; i++) {
        text_add_bytes(output, tables[i].count, sizeof(size_t));
        text_add_bytes(output, items_of(&tables[i]), *tables[i].count * tables[i].item_size);
    }
    text_add_bytes(output, &model->images.count, sizeof(size_t));
    for (size_t i = 0; i < model->images.count; i++)
        image_pack(model->images.items[i], output);
}

// Adds a zeroed item after the last, which is the NUL of a Text.
static bool unpack_table(Unpacker *unpacker, const Table *table) {
    size_t count = 0;
    if (!unpack(unpacker, &count, 1, sizeof count) || count > unpacker->left / table->item_size ||
        count >= NO_INDEX)
        return false;
    unpacker->out_of_memory = !block_resize(table->items, count + 1, table->item_size);
    if (unpacker->out_of_memory)
        return false;
    *table->count = count;
    *table->capacity = count + 1;
    memset(items_of(table) + count * table->item_size, 0, table->item_size);
    return unpack(unpacker, items_of(table), count, table->item_size);
}

static bool unpack_images(Unpacker *unpacker, Model *model) {
    size_t count = 0;
    if (!unpack(unpacker, &count, 1, sizeof count) || count > unpacker->left)
        return false;
    unpacker->out_of_memory = !ARRAY_RESERVE(&model->images, count);
    while (!unpacker->out_of_memory && model->images.count < count &&
           (model->images.items[model->images.count] = image_unpack(unpacker)))
        model->images.count++;
    return model->images.count == count;
}

Model *model_unpack(Unpacker *unpacker) {
    Model *model = model_create();
    unpacker->out_of_memory = !model;
    if (!model)
        return NULL;
    Table tables[TABLE_COUNT];
    list_tables(model, tables);
    bool whole = unpack(unpacker, &model->facts, 1, sizeof model->facts);
    for (int i = 0; whole && i < TABLE_COUNT; i++)
        whole = unpack_table(unpacker, &tables[i]);
    if (whole && unpack_images(unpacker, model) && !unpacker->left)
        return model;
    model_free(model);
    return NULL;
}
