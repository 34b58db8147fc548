// Pictures that the program writes.
#pragma once

#include "core/base/image.h"
#include "files/output_file.h"

// As PNG; see file_write.
bool image_save(const Image *image, const char *path, Replace replace, Error *error);
