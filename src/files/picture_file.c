#include "files/picture_file.h"

#include "model/image/image_file.h"

#include <errno.h>

bool image_save(const Image *image, const char *path, Replace replace, Error *error) {
    Text png = {0};
    bool saved = (image_encode_png(image, &png, error) || FAIL_AT(error, "%s: ", path)) &&
                 file_write(path, png.bytes, png.length, replace, error);
    int problem = errno;
    text_free(&png);
    errno = problem;
    return saved;
}
