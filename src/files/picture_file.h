// Saves images as PNG files.
#pragma once

#include "core/base/image.h"
#include "files/output_file.h"

// Encodes the image and writes it with file_write, whose errno is preserved.
bool image_save(const Image *image, const char *path, Replace replace, Error *error);
