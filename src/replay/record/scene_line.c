#include "replay/record/scene_line.h"

#include "core/base/utf8.h"
#include "files/folders.h"
#include "files/scene_file.h"
#include "replay/script/words.h"

bool scene_line_add(Text *lines, const char *script, const char *source) {
    char *path = scene_is_bundled(source) ? NULL : path_from(script, source);
    if (!scene_is_bundled(source) && !(path && utf8_is_printable(path))) {
        free(path);
        return false;
    }
    // A file named like a bundled scene needs "./" to tell them apart.
    char *local = path && scene_is_bundled(path) ? string_printf("./%s", path) : NULL;
    lines->failed |= path && scene_is_bundled(path) && !local;
    text_add(lines, "scene");
    const char *name = path ? path : source;
    word_add(lines, local ? local : name);
    text_add(lines, "\n");
    free(local);
    free(path);
    return true;
}
