#include "files/text_file.h"

#include "core/base/limit.h"
#include "level/encoding.h"
#include "model/file_bytes.h"

bool text_file_read(const char *path, Text *text, Error *error) {
    return file_read(path, LIMIT_TEXT_BYTES, LIMIT_TEXT_BYTES_TEXT, text, error) &&
           text_decode(path, text, error);
}
