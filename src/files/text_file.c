#include "files/text_file.h"

#include "core/base/limit.h"
#include "model/file_bytes.h"
#include "model/file_sniff.h"
#include "model/path.h"
#include "text/encoding.h"

bool text_file_read(const char *path, Text *text, Error *error) {
    // A pipe is not sniffed, because it can be read only once.
    const char *mistake = path_is_file(path) ? file_sniff_mistake(path) : NULL;
    if (mistake)
        return FAIL_INPUT(error, "%s: %s", path, mistake);
    return file_read(path, LIMIT_TEXT_BYTES, LIMIT_TEXT_BYTES_TEXT, text, error) &&
           text_decode(path, text, error);
}
