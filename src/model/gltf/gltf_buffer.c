#include "model/gltf/gltf_buffer.h"

#include "model/file_bytes.h"
#include "model/file_sniff.h"
#include "model/path.h"
#include "model/sandbox.h"

#include <meshoptimizer.h>
#include <string.h>

// meshoptimizer's codecs cannot compress by more than 64 to 1; this leaves room for padding.
enum { MAX_MESHOPT_GROWTH = 1024 };
enum { MAX_MESHOPT_STRIDE = 256 };
// The versions of meshoptimizer that first read what KHR_meshopt_compression adds to the EXT_ one.
#define FIRST_WITH_VERTEX_CODEC_1 230
#define FIRST_WITH_COLOR_FILTER 250
// For the sandbox's allowance of time.
#define FILE_BYTES_PER_SECOND 1e7

static int base64_value(char letter) {
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A';
    if (letter >= 'a' && letter <= 'z')
        return letter - 'a' + 26;
    if (letter >= '0' && letter <= '9')
        return letter - '0' + 52;
    if (letter == '+' || letter == '-') // the second of each pair is the URL-safe alphabet's
        return 62;
    return letter == '/' || letter == '_' ? 63 : -1;
}

bool gltf_decode_data(const char *uri, Block *block, Error *error) {
    const char *text = strchr(uri, ',');
    if (!text || text - uri < 7 || strncmp(text - 7, ";base64", 7) != 0)
        return FAIL_INPUT(error, "a data URI must be in base64");
    unsigned char *bytes = malloc(strlen(text) / 4 * 3 + 3);
    if (!bytes)
        return fail_memory(error);
    size_t length = 0;
    for (unsigned bits = 0, bit_count = 0; *++text && *text != '=';) {
        int value = base64_value(*text);
        if (value < 0 && !strchr(" \r\n", *text)) {
            free(bytes);
            return FAIL_INPUT(error, "the data URI is damaged");
        }
        bits = value < 0 ? bits : bits << 6 | (unsigned)value;
        bit_count += value < 0 ? 0 : 6;
        if (bit_count >= 8)
            bytes[length++] = (unsigned char)(bits >> (bit_count -= 8));
    }
    *block = (Block){bytes, length, bytes};
    return true;
}

static bool read_file(const Gltf *gltf, const char *uri, Block *block, Error *error) {
    char *path = path_search_beside(gltf->path, uri);
    if (!path)
        return FAIL_INPUT(error, "the file '%.200s' is missing", uri);
    model_note_file(gltf->model, path);
    Text bytes = {0};
    sandbox_allow(2 * (double)file_size(path), (double)file_size(path) / FILE_BYTES_PER_SECOND);
    const char *mistake = file_sniff_mistake(path);
    bool read = mistake ? FAIL_INPUT(error, "'%.200s': %s", uri, mistake)
                        : file_read(path, UINT32_MAX, "4 GiB", &bytes, error);
    free(path);
    if (read)
        *block = (Block){(const unsigned char *)bytes.bytes, bytes.length, bytes.bytes};
    else
        text_free(&bytes);
    return read;
}

static bool load_buffer(Gltf *gltf, const json_t *json, Block *block, Error *error) {
    const char *uri = gltf_text(json, "uri", NULL);
    if (uri)
        return string_starts_with(uri, "data:") ? gltf_decode_data(uri, block, error)
                                                : read_file(gltf, uri, block, error);
    *block = gltf->glb_chunk;
    return block->bytes || FAIL_INPUT(error, "it has no data");
}

// Finds the range of a buffer that `json` names. `json` is a view, or its compression extension.
static bool find_bytes(Gltf *gltf, const json_t *json, Block *block, Error *error) {
    size_t index = 0, offset = 0, length = 0;
    const json_t *found =
        gltf_find(gltf, "buffers", json_object_get(json, "buffer"), &index, error);
    if (!found || !gltf_size(json, "byteOffset", &offset, error) ||
        !gltf_size(json, "byteLength", &length, error))
        return false;
    Block *buffer = &gltf->buffers[index];
    if (!buffer->bytes && !load_buffer(gltf, found, buffer, error))
        return FAIL_AT(error, "buffers[%zu]: ", index);
    if (offset > buffer->length || length > buffer->length - offset)
        return FAIL_INPUT(
            error, "the model is damaged or cut off: it runs past the end of buffers[%zu]", index);
    *block = (Block){buffer->bytes + offset, length, NULL};
    return true;
}

// meshoptimizer aborts on sizes that its codecs do not have, so they are checked here.
static bool run_codec(const char *mode, Block packed, size_t count, size_t stride, void *into) {
    bool is_index = stride == 2 || stride == 4;
    if (strcmp(mode, "ATTRIBUTES") == 0)
        return stride % 4 == 0 &&
               meshopt_decodeVertexBuffer(into, count, stride, packed.bytes, packed.length) == 0;
    if (strcmp(mode, "TRIANGLES") == 0)
        return is_index && count % 3 == 0 &&
               meshopt_decodeIndexBuffer(into, count, stride, packed.bytes, packed.length) == 0;
    return strcmp(mode, "INDICES") == 0 && is_index &&
           meshopt_decodeIndexSequence(into, count, stride, packed.bytes, packed.length) == 0;
}

static bool run_filter(const char *filter, size_t count, size_t stride, void *values) {
    if (strcmp(filter, "OCTAHEDRAL") == 0 && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(values, count, stride);
    else if (strcmp(filter, "QUATERNION") == 0 && stride == 8)
        meshopt_decodeFilterQuat(values, count, stride);
    else if (strcmp(filter, "EXPONENTIAL") == 0 && stride % 4 == 0)
        meshopt_decodeFilterExp(values, count, stride);
#if MESHOPTIMIZER_VERSION >= FIRST_WITH_COLOR_FILTER
    else if (strcmp(filter, "COLOR") == 0 && (stride == 4 || stride == 8))
        meshopt_decodeFilterColor(values, count, stride);
#endif
    else
        return strcmp(filter, "NONE") == 0;
    return true;
}

static bool check_codec(const json_t *json, Block packed, Error *error) {
    enum { VERTEX_CODEC_1 = 0xA1 }; // a stream's first byte
    int needed = 0;
    if (strcmp(gltf_text(json, "filter", ""), "COLOR") == 0)
        needed = FIRST_WITH_COLOR_FILTER;
    else if (packed.length && packed.bytes[0] == VERTEX_CODEC_1)
        needed = FIRST_WITH_VERTEX_CODEC_1;
    return needed <= MESHOPTIMIZER_VERSION ||
           FAIL_INPUT(error,
                      "its KHR_meshopt_compression needs meshoptimizer 0.%d, and this Picket was "
                      "built with 0.%d; pack it with EXT_meshopt_compression instead",
                      needed / 10, MESHOPTIMIZER_VERSION / 10);
}

static bool decompress(Gltf *gltf, const json_t *json, Block *view, Error *error) {
    Block packed;
    size_t count = 0, stride = 0;
    if (!find_bytes(gltf, json, &packed, error) || !gltf_size(json, "count", &count, error) ||
        !gltf_size(json, "byteStride", &stride, error) || !check_codec(json, packed, error))
        return false;
    bool is_plausible = stride && stride <= MAX_MESHOPT_STRIDE &&
                        count * stride / MAX_MESHOPT_GROWTH <= packed.length;
    sandbox_allow(is_plausible ? (double)(count * stride) : 0, 0);
    void *bytes = is_plausible ? malloc(count * stride + 1) : NULL;
    if (is_plausible && !bytes)
        return fail_memory(error);
    if (!bytes || !run_codec(gltf_text(json, "mode", ""), packed, count, stride, bytes) ||
        !run_filter(gltf_text(json, "filter", "NONE"), count, stride, bytes)) {
        free(bytes);
        return FAIL_INPUT(error, "its meshopt compression is damaged, or of a later sort");
    }
    *view = (Block){bytes, count * stride, bytes};
    return true;
}

// Returns NULL if the view is to be read as it is. A file may keep plain bytes beside those of the
// newer extension, and they are safer.
static const json_t *compression_of(const Gltf *gltf, const json_t *view) {
    const json_t *older = gltf_extension(view, "EXT_meshopt_compression");
    const json_t *required = json_object_get(gltf->root, "extensionsRequired");
    for (size_t i = 0; !older && i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && strcmp(name, "KHR_meshopt_compression") == 0)
            return gltf_extension(view, name);
    }
    return older;
}

bool gltf_view(Gltf *gltf, const json_t *reference, Block *view, size_t *stride, Error *error) {
    size_t index = 0;
    const json_t *json = gltf_find(gltf, "bufferViews", reference, &index, error);
    if (!json)
        return false;
    const json_t *compression = compression_of(gltf, json);
    Block *known = &gltf->views[index];
    *stride = 0;
    bool read = gltf_size(json, "byteStride", stride, error);
    if (read && !known->bytes)
        read = compression ? decompress(gltf, compression, known, error)
                           : find_bytes(gltf, json, known, error);
    if (!read)
        return FAIL_AT(error, "bufferViews[%zu]: ", index);
    *view = *known;
    return true;
}
