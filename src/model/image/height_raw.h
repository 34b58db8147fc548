// Reads the heightmap formats that SDL2_image does not: squares of bare samples (.r16 and .raw),
// and PGM of more than 8 bits. Heights are encoded as height_image.h describes.
#pragma once

#include "core/base/image.h"
#include "text/text.h"

bool height_is_raw(const char *path);
// Finds a raw file's side from its length. Fails, and says what to export, if there is none.
bool height_raw_side(const char *path, size_t length, long *side, Error *error);
// Returns NULL if memory runs out.
Image *height_raw_decode(const Text *bytes, int side);

typedef struct {
    long width, height, white; // all 0 unless the file is a PGM or a PPM
    bool is_grey, is_text;
    size_t first_sample; // an offset in the file
} PnmHeader;

PnmHeader pnm_header_read(const Text *bytes);
// For a grey file whose white is over 255. Returns NULL on failure.
Image *pgm_decode(const Text *bytes, const PnmHeader *header, Error *error);
