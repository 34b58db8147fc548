#include "model/assimp/model_stream.h"

#include "model/file_bytes.h"
#include "model/sandbox.h"
#include "text/encoding.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

// For the sandbox's allowance of time.
#define FILE_BYTES_PER_SECOND 1e7

// A binary STL's first 80 bytes may be anything, so only its length identifies it.
static bool is_binary_stl(const char *path, const char *start) {
    enum { COUNT_AT = 80, TRIANGLE_BYTES = 50 };
    uint32_t count;
    memcpy(&count, start + COUNT_AT, sizeof count);
    return file_size(path) == COUNT_AT + sizeof count + (size_t)count * TRIANGLE_BYTES;
}

static bool needs_decoding(const char *path) {
    static const char *const texts[] = {".obj", ".dae", ".stl", ".ply", ".fbx", ".gltf", NULL};
    char start[96] = "";
    size_t length = file_read_start(path, start, sizeof start);
    return string_ends_with_any(path, texts) && text_is_marked(start, length) &&
           !is_binary_stl(path, start);
}

bool model_text_read(const char *path, Text *text, Error *error) {
    sandbox_allow(4 * (double)file_size(path), (double)file_size(path) / FILE_BYTES_PER_SECOND);
    return file_read(path, UINT32_MAX, "4 GiB", text, error) && text_decode_if_marked(text, error);
}

bool model_stream_from_text(ModelStream *stream, Text text, Error *error) {
    *stream = (ModelStream){.held = text};
    if (!text.length) // which fmemopen may refuse
        text_add(&stream->held, "\n");
    if (!stream->held.failed &&
        (stream->file = fmemopen(stream->held.bytes, stream->held.length, "rb")))
        return true;
    text_free(&stream->held);
    return fail_memory(error);
}

bool model_stream_open(ModelStream *stream, const char *path, Error *error) {
    if (!needs_decoding(path)) {
        *stream = (ModelStream){.file = fopen(path, "rb")};
        return stream->file || FAIL_INPUT(error, "cannot open: %s", strerror(errno));
    }
    Text text = {0};
    if (model_text_read(path, &text, error))
        return model_stream_from_text(stream, text, error);
    text_free(&text);
    return false;
}

void model_stream_close(ModelStream *stream) {
    fclose(stream->file);
    text_free(&stream->held);
}
