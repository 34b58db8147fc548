#include "model/image/height_image.h"

#include "core/base/array.h"
#include "core/base/limit.h"
#include "model/file_bytes.h"
#include "model/file_sniff.h"
#include "model/image/height_raw.h"
#include "model/image/image_file.h"
#include "model/image/image_header.h"

#include <limits.h>
#include <string.h>

// Byte offsets in a PNG, whose first chunk is IHDR, and the size of a chunk without its data.
enum {
    HEADER_NAME = 12,
    BIT_DEPTH = 24,
    COLOR_TYPE = 25,
    HEADER_CRC = 29,
    HEADER_END = 33,
    CHUNK_OVERHEAD = 12
};
// PNG's colour types.
enum { GREY = 0, GREY_AND_ALPHA = 4, COLOR_AND_ALPHA = 6 };
#define CRC32_POLYNOMIAL 0xEDB88320u

typedef enum { NO_LOW_BYTE, LOW_BYTE_IN_GREEN, LOW_BYTE_IN_ALPHA } LowByte;

// Recomputes the CRC-32 of the IHDR chunk.
static void update_header_crc(unsigned char *png) {
    uint32_t crc = UINT32_MAX;
    for (int i = HEADER_NAME; i < HEADER_CRC; i++) {
        crc ^= png[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? CRC32_POLYNOMIAL : 0);
    }
    for (int i = 0; i < 4; i++)
        png[HEADER_CRC + i] = (unsigned char)(~crc >> (24 - 8 * i));
}

// Keeps only the critical chunks, whose names begin with a capital. The others, such as a
// transparent grey, may describe the pixel format that has just been replaced.
static void drop_ancillary_chunks(Text *bytes) {
    unsigned char *png = (unsigned char *)bytes->bytes;
    size_t kept = HEADER_END;
    for (size_t at = HEADER_END, size = 0; at + CHUNK_OVERHEAD <= bytes->length; at += size) {
        size = CHUNK_OVERHEAD + ((size_t)png[at] << 24 | (size_t)png[at + 1] << 16 |
                                 (size_t)png[at + 2] << 8 | png[at + 3]);
        if (size > bytes->length - at)
            break;
        if (png[at + 4] < 'a') {
            memmove(png + kept, png + at, size);
            kept += size;
        }
    }
    bytes->length = kept;
}

// SDL2_image keeps only 8 bits of a channel. But a 16-bit grey pixel is laid out, and filtered,
// just as an 8-bit one with twice the channels is, so this rewrites the header to say that. Returns
// the decoded channel that will hold the low byte, or NO_LOW_BYTE if the file is not a 16-bit grey
// PNG.
static LowByte relabel_as_8_bit(Text *bytes) {
    unsigned char *png = (unsigned char *)bytes->bytes;
    if (bytes->length < HEADER_END || memcmp(png, "\x89PNG", 4) != 0 || png[BIT_DEPTH] != 16 ||
        (png[COLOR_TYPE] != GREY && png[COLOR_TYPE] != GREY_AND_ALPHA))
        return NO_LOW_BYTE;
    png[BIT_DEPTH] = 8;
    png[COLOR_TYPE] = png[COLOR_TYPE] == GREY ? GREY_AND_ALPHA : COLOR_AND_ALPHA;
    update_header_crc(png);
    drop_ancillary_chunks(bytes);
    return png[COLOR_TYPE] == GREY_AND_ALPHA ? LOW_BYTE_IN_ALPHA : LOW_BYTE_IN_GREEN;
}

static bool check_map_size(long width, long height, Error *error) {
    if (MAX(width, height) > LIMIT_IMAGE_SIDE || (double)width * (double)height > LIMIT_HEIGHTS)
        return FAIL_INPUT(error,
                          "it is %ld by %ld, past the limit of " LIMIT_HEIGHTS_TEXT
                          ", and of " LIMIT_IMAGE_SIDE_TEXT "; scale it down",
                          width, height);
    const double bytes_per_height = 16, heights_per_second = 1e6;
    sandbox_allow(bytes_per_height * (double)width * (double)height,
                  (double)width * (double)height / heights_per_second);
    return true;
}

static void keep_heights(Image *image, LowByte low_byte) {
    for (Color *pixel = image->pixels; pixel < image->pixels + image_area(image); pixel++) {
        uint8_t grey = (uint8_t)((pixel->r + pixel->g + pixel->b) / 3);
        if (low_byte == NO_LOW_BYTE)
            *pixel = (Color){.r = grey, .g = grey};
        else
            *pixel =
                (Color){.r = pixel->r, .g = low_byte == LOW_BYTE_IN_ALPHA ? pixel->a : pixel->g};
    }
}

static Image *decode_picture(const char *path, Text *bytes, bool *has_lost_bits, Error *error) {
    ImageHeader header = image_header_read((const unsigned char *)text_string(bytes), bytes->length,
                                           string_ends_with(path, "tga"));
    PnmHeader pnm = pnm_header_read(bytes);
    if (!check_map_size(MAX(header.width, pnm.width), MAX(header.height, pnm.height), error))
        return NULL;
    if (pnm.is_grey && pnm.white > UINT8_MAX)
        return pgm_decode(bytes, &pnm, error);
    if (header.has_floats || header.sample_bits > 16) {
        error_set(error, STATUS_BAD_INPUT, "it holds %d-bit %s; " HEIGHT_EXPORT_HINT,
                  header.sample_bits, header.has_floats ? "floats" : "numbers");
        return NULL;
    }
    LowByte low_byte = relabel_as_8_bit(bytes);
    *has_lost_bits = header.sample_bits > 8 && low_byte == NO_LOW_BYTE;
    Image *image = image_decode(bytes->bytes, bytes->length, path, error);
    const char *mistake = image ? NULL : file_sniff_mistake(path);
    if (mistake)
        error_set(error, STATUS_BAD_INPUT, "%s", mistake);
    if (image)
        keep_heights(image, low_byte);
    return image;
}

// A raw file's size is known before it is read.
static bool check_before_reading(const char *path, long *raw_side, Error *error) {
    static const char *const float_formats[] = {".exr", ".hdr", ".pfm", ".r32", NULL};
    if (!file_size(path)) // so that reading it gives the error
        return true;
    const char *mistake =
        height_is_raw(path) && file_size(path) < 1024 ? file_sniff_mistake(path) : NULL;
    if (mistake)
        return FAIL_INPUT(error, "%s", mistake);
    if (string_ends_with_any(path, float_formats))
        return FAIL_INPUT(error, "that format holds floats; " HEIGHT_EXPORT_HINT);
    return !height_is_raw(path) || (height_raw_side(path, file_size(path), raw_side, error) &&
                                    check_map_size(*raw_side, *raw_side, error));
}

// Writes a byte that says whether bits were lost, and then the image.
static bool decode_and_pack(const char *path, Text *output, Error *error) {
    Text bytes = {0};
    long raw_side = 0;
    bool has_lost_bits = false;
    Image *image = NULL;
    sandbox_allow(3 * (double)file_size(path), 0);
    if (check_before_reading(path, &raw_side, error) &&
        file_read(path, INT_MAX, "2 GiB", &bytes, error)) {
        if (!raw_side)
            image = decode_picture(path, &bytes, &has_lost_bits, error);
        else if (!(image = height_raw_decode(&bytes, (int)raw_side)))
            fail_memory(error);
    }
    text_free(&bytes);
    if (!image || !check_map_size(image->width, image->height, error))
        return false;
    text_add_bytes(output, &(uint8_t){has_lost_bits}, 1);
    image_pack(image, output);
    return true;
}

Image *height_image_load(const char *path, const LoadListener *listener, Error *error) {
    Text packed = {0};
    Image *image = NULL;
    uint8_t has_lost_bits = 0;
    if (sandbox_run(decode_and_pack, path, listener, &packed, error)) {
        Unpacker unpacker = {.at = packed.bytes, .left = packed.length};
        if (!unpack(&unpacker, &has_lost_bits, 1, 1) || !(image = image_unpack(&unpacker)))
            unpack_report(&unpacker, path, "image", error);
    }
    text_free(&packed);
    if (image && has_lost_bits)
        listener_advice(listener, line_format("warning: %s: only 8 of its 16 bits are read, so "
                                              "slopes will have terraces; " HEIGHT_EXPORT_HINT,
                                              path)
                                      .text);
    return image;
}
