#include "model/image/height_image.h"

#include "model/file_bytes.h"
#include "model/image/image_file.h"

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

static bool decode_and_pack(const char *path, Text *output, Error *error) {
    Text bytes = {0};
    sandbox_allow(3 * (double)file_size(path), 0);
    LowByte low_byte =
        file_read(path, INT_MAX, "2 GiB", &bytes, error) ? relabel_as_8_bit(&bytes) : NO_LOW_BYTE;
    Image *image = low_byte == NO_LOW_BYTE ? image_decode_file(path, error)
                                           : image_decode(bytes.bytes, bytes.length, path, error);
    text_free(&bytes);
    if (!image)
        return false;
    for (Color *pixel = image->pixels; pixel < image->pixels + image_area(image); pixel++) {
        uint8_t grey = (uint8_t)((pixel->r + pixel->g + pixel->b) / 3);
        if (low_byte == NO_LOW_BYTE)
            *pixel = (Color){.r = grey, .g = grey};
        else
            *pixel =
                (Color){.r = pixel->r, .g = low_byte == LOW_BYTE_IN_ALPHA ? pixel->a : pixel->g};
    }
    image_pack(image, output);
    return true;
}

Image *height_image_load(const char *path, const LoadListener *listener, Error *error) {
    return image_load_with(decode_and_pack, path, listener, error);
}
