#include "model/file_sniff.h"

#include "core/base/array.h"
#include "model/file_bytes.h"

#include <string.h>

#define WEB_PAGE "it is a web page, and not the file that the page offers; download that"

static const struct {
    const char *start, *mistake;
} SIGNATURES[] = {
    {"version https://git-lfs", "it is a Git LFS pointer, and not the file; run git lfs pull"},
    {"PK\3\4", "it is a zip archive; unpack it first"},
    {"Rar!\x1A", "it is a RAR archive; unpack it first"},
    {"7z\xBC\xAF", "it is a 7z archive; unpack it first"},
    {"BLENDER-v", "it is Blender's own file; export it as glTF"},
    {"<!doctype html", WEB_PAGE},
    {"<html", WEB_PAGE},
};

const char *file_sniff_mistake(const char *path) {
    char start[64];
    file_read_start(path, start, sizeof start);
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (string_starts_with(start + strspn(start, " \r\n"), SIGNATURES[i].start))
            return SIGNATURES[i].mistake;
    return NULL;
}
