// Reads an image file's size, and whether it is truncated, without decoding it. SDL2_image
// allocates before it checks the size, and fills a truncated image with grey or garbage instead of
// failing.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    long width, height;              // in pixels; 0 if unknown
    int sample_bits;                 // of each channel in PNG and TIFF; 0 if unknown
    bool has_floats;                 // as samples
    bool cut_off;                    // the file ends before the image does
    bool is_cmyk, has_inverted_inks; // Adobe's JPEGs store what each ink lets through
} ImageHeader;

// Understands PNG, JPEG, GIF, TIFF and, if `is_tga`, TGA; and only the size of BMP and WebP.
// Returns zeros for anything else.
ImageHeader image_header_read(const unsigned char *bytes, size_t length, bool is_tga);
