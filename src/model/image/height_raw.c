#include "model/image/height_raw.h"

#include "model/image/height_image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool height_is_raw(const char *path) {
    return string_ends_with(path, ".r16") || string_ends_with(path, ".raw");
}

// Returns 0 unless `length` bytes make a square of such samples.
static long square_side(size_t length, size_t sample_bytes) {
    size_t side = (size_t)llround(sqrt((double)length / (double)sample_bytes));
    return side * side * sample_bytes == length ? (long)side : 0;
}

bool height_raw_side(const char *path, size_t length, long *side, Error *error) {
    if ((*side = square_side(length, 2)))
        return true;
    // Any square of 32-bit samples is also one of bytes, but terrain tools make sides of 2^n + 1.
    long wide_side = square_side(length, 4);
    bool has_wide_samples = wide_side > 2 && ((wide_side - 1) & (wide_side - 2)) == 0;
    *side = has_wide_samples || !string_ends_with(path, ".raw") ? 0 : square_side(length, 1);
    if (has_wide_samples)
        return FAIL_INPUT(error,
                          "it seems to hold %ld by %ld samples of 32 bits; " HEIGHT_EXPORT_HINT,
                          wide_side, wide_side);
    return *side || FAIL_INPUT(error,
                               "its %zu bytes are not a square of 16-bit samples, and a raw file "
                               "does not state its size; export a 16-bit grey PNG",
                               length);
}

// In a landscape the high byte changes slowly, and the low byte is nearly noise.
static bool has_high_byte_first(const unsigned char *bytes, size_t count) {
    // A first byte with fewer values than this is only padding.
    enum { MIN_HIGH_VALUES = 4 };
    bool is_seen[UINT8_MAX + 1] = {false};
    size_t steps[2] = {0, 0}, first_values = 0;
    for (size_t i = 2; i < 2 * count; i++) {
        steps[i % 2] += (size_t)abs(bytes[i] - bytes[i - 2]);
        first_values += i % 2 == 0 && !is_seen[bytes[i]];
        is_seen[bytes[i]] |= i % 2 == 0;
    }
    return steps[1] > 2 * steps[0] && first_values >= MIN_HIGH_VALUES;
}

Image *height_raw_decode(const Text *bytes, int side) {
    const unsigned char *samples = (const unsigned char *)bytes->bytes;
    Image *image = image_create(side, side);
    size_t count = image ? image_area(image) : 0;
    size_t high = bytes->length > count && has_high_byte_first(samples, count) ? 0 : 1;
    for (size_t i = 0; i < count; i++)
        image->pixels[i] = bytes->length == count ? (Color){.r = samples[i], .g = samples[i]}
                                                  : (Color){.r = samples[2 * i + high],
                                                            .g = samples[2 * i + 1 - high]};
    return image;
}

// Skips spaces and comments first. Returns -1 if there is no number.
static long read_pnm_number(const char **at) {
    for (*at += strspn(*at, " \t\r\n"); **at == '#'; *at += strspn(*at, " \t\r\n"))
        *at += strcspn(*at, "\r\n");
    char *end = NULL;
    long number = strtol(*at, &end, 10);
    bool is_number = end != *at;
    *at = end;
    return is_number ? number : -1;
}

PnmHeader pnm_header_read(const Text *bytes) {
    const char *start = text_string(bytes), *at = start;
    if (at[0] != 'P' || !at[1] || !strchr("2356", at[1]))
        return (PnmHeader){0};
    PnmHeader header = {.is_grey = at[1] == '2' || at[1] == '5', .is_text = at[1] < '5'};
    at += 2;
    header.width = read_pnm_number(&at);
    header.height = read_pnm_number(&at);
    header.white = read_pnm_number(&at);
    header.first_sample = (size_t)(at - start) + (*at != '\0');
    return header.width > 0 && header.height > 0 && header.white > 0 ? header : (PnmHeader){0};
}

static bool fill_pgm(Image *image, const Text *bytes, const PnmHeader *header) {
    const char *at = bytes->bytes + header->first_sample;
    const unsigned char *pair = (const unsigned char *)at;
    if (!header->is_text && bytes->length - header->first_sample < 2 * image_area(image))
        return false;
    for (size_t i = 0; i < image_area(image); i++) {
        long sample = header->is_text ? read_pnm_number(&at) : pair[2 * i] << 8 | pair[2 * i + 1];
        if (sample < 0 || sample > header->white)
            return false;
        long height = lround((double)sample * UINT16_MAX / (double)header->white);
        image->pixels[i] = (Color){.r = (uint8_t)(height >> 8), .g = (uint8_t)height};
    }
    return true;
}

Image *pgm_decode(const Text *bytes, const PnmHeader *header, Error *error) {
    Image *image = image_create((int)header->width, (int)header->height);
    if (image && fill_pgm(image, bytes, header))
        return image;
    if (image)
        error_set(error, STATUS_BAD_INPUT, "the image is damaged or cut off");
    else
        fail_memory(error);
    image_release(image);
    return NULL;
}
