#include "files/text_file.h"

#include "base/encoding.h"
#include "base/limit.h"
#include "files/file_bytes.h"

bool text_file_read(const char *path, Text *text, Error *error) {
    return file_read(path, LIMIT_TEXT_BYTES, LIMIT_TEXT_BYTES_TEXT, text, error) &&
           text_decode(path, text, error);
}
