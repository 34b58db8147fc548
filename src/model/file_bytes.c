#include "model/file_bytes.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

size_t file_size(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (size_t)status.st_size : 0;
}

size_t file_read_start(const char *path, char *start, size_t size) {
    FILE *file = fopen(path, "rb");
    size_t length = file ? fread(start, 1, size - 1, file) : 0;
    start[length] = '\0';
    if (file)
        fclose(file);
    return length;
}

bool file_read(const char *path, size_t limit, const char *limit_name, Text *bytes, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL_INPUT(error, "%s: cannot open: %s", path, strerror(errno));
    bool too_large = file_size(path) > limit;
    char chunk[1 << 16];
    text_reserve(bytes, too_large ? 0 : file_size(path));
    text_add(bytes, "");
    for (size_t length; !too_large && (length = fread(chunk, 1, sizeof chunk, file));) {
        text_add_bytes(bytes, chunk, length);
        too_large = bytes->length > limit || bytes->failed;
    }
    int problem = ferror(file) ? errno : 0;
    fclose(file);
    if (bytes->failed || problem == ENOMEM)
        return fail_memory(error) || FAIL_AT(error, "%s: ", path);
    if (too_large)
        return FAIL_INPUT(error, "%s: the file is past the limit of %s", path, limit_name);
    return !problem || FAIL_INPUT(error, "%s: cannot read: %s", path, strerror(problem));
}
