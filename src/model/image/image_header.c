#include "model/image/image_header.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { TGA_HEADER_BYTES = 18 };

static long big_endian(const unsigned char *bytes, int count) {
    long value = 0;
    for (int i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

static long little_endian(const unsigned char *bytes, int count) {
    long value = 0;
    while (count--)
        value = value << 8 | bytes[count];
    return value;
}

static ImageHeader read_png(const unsigned char *bytes, size_t length) {
    enum { SIGNATURE_BYTES = 8, WIDTH_AT = 16, HEIGHT_AT = 20, BIT_DEPTH_AT = 24 };
    const size_t chunk_overhead = 12; // a chunk's length, name and CRC
    ImageHeader header = {.width = big_endian(bytes + WIDTH_AT, 4),
                          .height = big_endian(bytes + HEIGHT_AT, 4),
                          .sample_bits = bytes[BIT_DEPTH_AT],
                          .cut_off = true};
    for (size_t at = SIGNATURE_BYTES; header.cut_off && at + chunk_overhead <= length;
         at += chunk_overhead + (size_t)big_endian(bytes + at, 4))
        header.cut_off = memcmp(bytes + at + 4, "IEND", 4) != 0;
    return header;
}

static ImageHeader read_jpeg(const unsigned char *bytes, size_t length) {
    enum { FIRST_FRAME = 0xC0, LAST_FRAME = 0xC3, FIRST_RESTART = 0xD0, END = 0xD9, ADOBE = 0xEE };
    // Offsets from a start-of-frame marker.
    enum { HEIGHT_AT = 5, WIDTH_AT = 7, COMPONENTS_AT = 9 };
    ImageHeader header = {.cut_off = true};
    for (size_t at = 2; at + 1 < length && header.cut_off; at++) {
        int marker = bytes[at] == 0xFF ? bytes[at + 1] : 0;
        header.cut_off = marker != END;
        bool has_length = marker && marker != 0xFF && (marker < FIRST_RESTART || marker > END);
        if (!has_length || at + COMPONENTS_AT + 1 > length)
            continue;
        if (marker >= FIRST_FRAME && marker <= LAST_FRAME) {
            header.height = big_endian(bytes + at + HEIGHT_AT, 2);
            header.width = big_endian(bytes + at + WIDTH_AT, 2);
            header.is_cmyk = bytes[at + COMPONENTS_AT] == 4;
        }
        header.has_inverted_inks |= marker == ADOBE;
        at += 1 + (size_t)big_endian(bytes + at + 2, 2);
    }
    return header;
}

static ImageHeader read_tga(const unsigned char *bytes, size_t length) {
    // Offsets in the header.
    enum { ID_LENGTH = 0, HAS_PALETTE = 1, IMAGE_TYPE = 2, PALETTE_LENGTH = 5, PALETTE_BITS = 7 };
    enum { WIDTH_AT = 12, HEIGHT_AT = 14, PIXEL_BITS = 16 };
    enum { TYPE_IS_RUN_LENGTH = 8, PACKET_IS_RUN = 0x80 };
    ImageHeader header = {.width = little_endian(bytes + WIDTH_AT, 2),
                          .height = little_endian(bytes + HEIGHT_AT, 2)};
    size_t pixel_bytes = (bytes[PIXEL_BITS] + 7u) / 8,
           left = (size_t)(header.width * header.height);
    size_t palette = 0;
    if (bytes[HAS_PALETTE])
        palette =
            (size_t)little_endian(bytes + PALETTE_LENGTH, 2) * ((bytes[PALETTE_BITS] + 7u) / 8);
    size_t at = TGA_HEADER_BYTES + bytes[ID_LENGTH] + palette;
    bool run_length_coded = bytes[IMAGE_TYPE] & TYPE_IS_RUN_LENGTH;
    while (run_length_coded && left && at < length) {
        size_t count = (bytes[at] & 0x7Fu) + 1;
        at += 1 + (bytes[at] & PACKET_IS_RUN ? 1 : count) * pixel_bytes;
        left -= count < left ? count : left;
    }
    header.cut_off = at + left * pixel_bytes > length;
    return header;
}

// Reads `count` bytes in the file's byte order. Returns 0 past the end of the file.
static size_t tiff_number(const unsigned char *bytes, size_t length, size_t at, int count) {
    size_t value = 0;
    for (int i = 0; i < count && at + (size_t)count <= length; i++)
        value = value << 8 | bytes[at + (size_t)(bytes[0] == 'M' ? i : count - 1 - i)];
    return value;
}

// Returns the last value of a directory entry, or `length` if that is not in the file. The values
// are in the entry itself if they fit in 4 bytes.
static size_t tiff_last_value(const unsigned char *bytes, size_t length, size_t entry) {
    enum { SHORT = 3 };
    size_t size = tiff_number(bytes, length, entry + 2, 2) == SHORT ? 2 : 4,
           count = tiff_number(bytes, length, entry + 4, 4);
    size_t first = count * size <= 4 ? entry + 8 : tiff_number(bytes, length, entry + 8, 4);
    return count && first + count * size <= length
               ? tiff_number(bytes, length, first + (count - 1) * size, (int)size)
               : length;
}

// The pixels end at the last strip's or tile's offset plus its size.
static ImageHeader read_tiff(const unsigned char *bytes, size_t length) {
    enum {
        WIDTH = 256,
        HEIGHT = 257,
        SAMPLE_BITS = 258,
        STRIP_OFFSETS = 273,
        STRIP_SIZES = 279,
        TILE_OFFSETS = 324,
        TILE_SIZES = 325,
        SAMPLE_FORMAT = 339
    };
    enum { ENTRY_BYTES = 12, FORMAT_FLOAT = 3 };
    ImageHeader header = {0};
    size_t directory = tiff_number(bytes, length, 4, 4), end = 0;
    for (size_t i = 0; i < tiff_number(bytes, length, directory, 2); i++) {
        size_t entry = directory + 2 + i * ENTRY_BYTES, tag = tiff_number(bytes, length, entry, 2);
        size_t value = tiff_last_value(bytes, length, entry);
        switch (tag) {
        case WIDTH: header.width = (long)value; break;
        case HEIGHT: header.height = (long)value; break;
        case SAMPLE_BITS: header.sample_bits = (uint8_t)value; break;
        case SAMPLE_FORMAT: header.has_floats = value == FORMAT_FLOAT; break;
        case STRIP_OFFSETS:
        case STRIP_SIZES:
        case TILE_OFFSETS:
        case TILE_SIZES: end += value; break;
        default: break;
        }
    }
    header.cut_off = end > length;
    return header;
}

// The oldest header has fields of 16 bits. A negative height means that the top row is first.
static ImageHeader read_bmp(const unsigned char *bytes) {
    enum { HEADER_SIZE_AT = 14, WIDTH_AT = 18, OLDEST_HEADER_SIZE = 12 };
    int size = bytes[HEADER_SIZE_AT] == OLDEST_HEADER_SIZE ? 2 : 4;
    return (ImageHeader){.width = little_endian(bytes + WIDTH_AT, size),
                         .height = labs((int32_t)little_endian(bytes + WIDTH_AT + size, size))};
}

// The first chunk is VP8X for the extended format, VP8L for lossless, or "VP8 ".
static ImageHeader read_webp(const unsigned char *bytes) {
    enum { FORMAT_AT = 15, SIDE_BITS = 14, SIDE_MASK = (1 << SIDE_BITS) - 1 };
    if (bytes[FORMAT_AT] == 'X')
        return (ImageHeader){.width = little_endian(bytes + 24, 3) + 1,
                             .height = little_endian(bytes + 27, 3) + 1};
    if (bytes[FORMAT_AT] != 'L')
        return (ImageHeader){.width = little_endian(bytes + 26, 2) & SIDE_MASK,
                             .height = little_endian(bytes + 28, 2) & SIDE_MASK};
    long sides = little_endian(bytes + 21, 4);
    return (ImageHeader){.width = (sides & SIDE_MASK) + 1,
                         .height = (sides >> SIDE_BITS & SIDE_MASK) + 1};
}

ImageHeader image_header_read(const unsigned char *bytes, size_t length, bool is_tga) {
    if (length >= 25 && memcmp(bytes, "\x89PNG", 4) == 0)
        return read_png(bytes, length);
    if (length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xD8)
        return read_jpeg(bytes, length);
    if (length >= 8 && (memcmp(bytes, "II*\0", 4) == 0 || memcmp(bytes, "MM\0*", 4) == 0))
        return read_tiff(bytes, length);
    if (length >= 10 && memcmp(bytes, "GIF8", 4) == 0) // it ends with an empty block and a trailer
        return (ImageHeader){.width = little_endian(bytes + 6, 2),
                             .height = little_endian(bytes + 8, 2),
                             .cut_off = memcmp(bytes + length - 2, "\0;", 2) != 0};
    if (length >= 26 && memcmp(bytes, "BM", 2) == 0 && !is_tga)
        return read_bmp(bytes);
    if (length >= 30 && memcmp(bytes + 8, "WEBPVP8", 7) == 0)
        return read_webp(bytes);
    return is_tga && length >= TGA_HEADER_BYTES ? read_tga(bytes, length) : (ImageHeader){0};
}
