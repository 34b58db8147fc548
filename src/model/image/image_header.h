// What an image file says of itself before it is decoded. SDL2_image allocates first and asks
// later, and fills an image that is cut off with grey or garbage instead of failing.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    long width, height; // 0 for a format that is not looked into
    bool cut_off;
    bool is_cmyk, has_inverted_inks; // Adobe's JPEGs store what each ink lets through
} ImageHeader;

ImageHeader image_header_read(const unsigned char *bytes, size_t length, bool is_tga);
