#include "model/fbx/fbx_records.h"

#include "model/file_bytes.h"
#include "model/sandbox.h"
#include "text/encoding.h"

#include <string.h>

#define BINARY_SIGNATURE "Kaydara FBX Binary"
// From FIRST_WIDE_VERSION on, a binary record's header has 64-bit fields.
enum { FIRST_WIDE_VERSION = 7500, VERSION_AT = 23, FIRST_RECORD_AT = 27, MAX_DEPTH = 64 };
// For the sandbox's allowance.
#define BYTES_PER_FILE_BYTE 8.0
#define FILE_BYTES_PER_SECOND 1e7

typedef struct {
    FbxFile *file;
    uint32_t open[MAX_DEPTH], last[MAX_DEPTH]; // by depth: the parent, and its latest child or 0
    size_t depth;
    bool lacks_memory;
} TreeBuilder;

static bool add_record(TreeBuilder *builder, FbxRecord record) {
    FbxFile *file = builder->file;
    uint32_t index = (uint32_t)file->records.count, *last = &builder->last[builder->depth];
    builder->lacks_memory = !ARRAY_PUSH(&file->records, record);
    if (builder->lacks_memory)
        return false;
    if (*last)
        file->records.items[*last].next_sibling = index;
    else
        file->records.items[builder->open[builder->depth]].first_child = index;
    *last = index;
    return true;
}

// Makes the latest record the parent of those that follow.
static bool descend(TreeBuilder *builder) {
    uint32_t parent = builder->last[builder->depth];
    if (!parent || builder->depth + 1 == MAX_DEPTH)
        return false;
    builder->open[++builder->depth] = parent;
    builder->last[builder->depth] = 0;
    return true;
}

// ---- Binary. A record is its end's offset, its values' count and size, its name, the values, and
// its children.

static size_t unsigned_at(const char *bytes, size_t size) {
    uint64_t number = 0;
    memcpy(&number, bytes, size);
    return number;
}

static Slice binary_label(Slice values) {
    const size_t header = 5; // the type, and the length
    bool is_string = values.length >= header && values.bytes[0] == 'S' &&
                     unsigned_at(values.bytes + 1, 4) <= values.length - header;
    return is_string ? (Slice){values.bytes + header, unsigned_at(values.bytes + 1, 4)}
                     : (Slice){0};
}

static void parse_binary(TreeBuilder *builder, size_t at, size_t limit) {
    const char *bytes = builder->file->bytes.bytes;
    size_t width = builder->file->version < FIRST_WIDE_VERSION ? 4 : 8, header = 3 * width + 1;
    while (limit - at >= header && !builder->lacks_memory) {
        size_t end = unsigned_at(bytes + at, width),
               size = unsigned_at(bytes + at + 2 * width, width);
        Slice name = {bytes + at + header, unsigned_at(bytes + at + header - 1, 1)};
        size_t values_at = at + header + name.length;
        if (end > limit || end < values_at || size > end - values_at)
            return;
        Slice values = {bytes + values_at, size};
        if (add_record(builder, (FbxRecord){name, values, .label = binary_label(values)}) &&
            descend(builder)) {
            parse_binary(builder, values_at + size, end);
            builder->depth--;
        }
        at = end;
    }
}

// ---- Text. A record is `Name: value, value {children}`, and its values may run over many lines.

static void end_values(TreeBuilder *builder, const char *end) {
    FbxRecord *record = &builder->file->records.items[builder->file->records.count - 1];
    if (!record->values.bytes || record->values.length)
        return;
    record->values.length = (size_t)(end - record->values.bytes);
    const char *quote = record->values.bytes + strspn(record->values.bytes, " \t");
    if (quote < end && *quote == '"')
        record->label = (Slice){quote + 1, strcspn(quote + 1, "\"")};
}

static bool begin_text_record(TreeBuilder *builder, const char *start, const char *colon) {
    const char *name = colon;
    while (name > start && !strchr(" \t\r\n,{}\":", name[-1]))
        name--;
    end_values(builder, name);
    return add_record(builder,
                      (FbxRecord){{name, (size_t)(colon - name)}, .values = {colon + 1, 0}});
}

static void parse_text(TreeBuilder *builder) {
    const char *start = text_string(&builder->file->bytes), *at = start;
    size_t too_deep = 0; // open braces that are ignored
    for (bool goes_on = true; goes_on && *(at += strcspn(at, "\";:{}")); at += *at != '\0') {
        switch (*at) {
        case '"': at += 1 + strcspn(at + 1, "\""); break;
        case ';': at += strcspn(at, "\n"); break;
        case ':': goes_on = begin_text_record(builder, start, at); break;
        case '{':
            end_values(builder, at);
            too_deep += !descend(builder);
            break;
        default:
            end_values(builder, at);
            if (too_deep)
                too_deep--;
            else if (builder->depth)
                builder->depth--;
        }
    }
    end_values(builder, at);
}

bool fbx_is_file(const char *path) {
    char start[sizeof BINARY_SIGNATURE];
    file_read_start(path, start, sizeof start);
    return string_ends_with(path, ".fbx") || strcmp(start, BINARY_SIGNATURE) == 0 ||
           string_starts_with(start, "; FBX ");
}

bool fbx_file_read(FbxFile *file, const char *path, Error *error) {
    *file = (FbxFile){0};
    sandbox_allow(BYTES_PER_FILE_BYTE * (double)file_size(path),
                  (double)file_size(path) / FILE_BYTES_PER_SECOND);
    if (!file_read(path, UINT32_MAX, "4 GiB", &file->bytes, error))
        return false;
    file->is_binary = file->bytes.length >= FIRST_RECORD_AT &&
                      string_starts_with(file->bytes.bytes, BINARY_SIGNATURE);
    if (!file->is_binary && !text_decode_if_marked(&file->bytes, error))
        return false;
    TreeBuilder builder = {.file = file};
    if (!ARRAY_PUSH(&file->records, (FbxRecord){.first_child = 0}))
        return fail_memory(error);
    if (file->is_binary) {
        file->version = (long)unsigned_at(file->bytes.bytes + VERSION_AT, 4);
        parse_binary(&builder, FIRST_RECORD_AT, file->bytes.length);
    } else {
        parse_text(&builder);
        const FbxRecord *version = fbx_child(
            file, fbx_child(file, file->records.items, "FBXHeaderExtension"), "FBXVersion");
        file->version = version ? strtol(version->values.bytes, NULL, 10) : 0;
    }
    return !builder.lacks_memory || fail_memory(error);
}

void fbx_file_free(FbxFile *file) {
    text_free(&file->bytes);
    ARRAY_FREE(&file->records);
}

bool slice_is(Slice slice, const char *text) {
    return slice.length == strlen(text) &&
           (!slice.length || memcmp(slice.bytes, text, slice.length) == 0);
}

const FbxRecord *fbx_first_child(const FbxFile *file, const FbxRecord *record) {
    return record && record->first_child ? &file->records.items[record->first_child] : NULL;
}

const FbxRecord *fbx_next_sibling(const FbxFile *file, const FbxRecord *record) {
    return record && record->next_sibling ? &file->records.items[record->next_sibling] : NULL;
}

const FbxRecord *fbx_child(const FbxFile *file, const FbxRecord *record, const char *name) {
    const FbxRecord *child = fbx_first_child(file, record);
    while (child && !slice_is(child->name, name))
        child = fbx_next_sibling(file, child);
    return child;
}
