#include "model/path.h"

#include "core/base/array.h"
#include "text/text.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_stem(const char *path) {
    const char *name = path_file_name(path), *dot = strrchr(name, '.');
    return strndup(name, dot && dot != name ? (size_t)(dot - name) : strlen(name));
}

bool path_is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool path_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int path_folder_length(const char *path) {
    return (int)(path_file_name(path) - path);
}

char *path_canonical(const char *path) {
    char *real = realpath(path[0] ? path : ".", NULL);
    if (real || errno == ENOMEM)
        return real;
    const char *name = path_file_name(path);
    if (!path[0]) // the current folder is gone
        return strdup("");
    char *folder = strndup(path, (size_t)MAX(path_folder_length(path) - 1, path[0] == '/'));
    char *parent = folder ? path_canonical(folder) : NULL;
    free(folder);
    if (!parent || !name[0] || strcmp(name, ".") == 0)
        return parent;
    real = strcmp(name, "..") == 0
               ? strndup(parent, (size_t)MAX(path_folder_length(parent) - 1, 1))
               : string_printf("%s/%s", strcmp(parent, "/") == 0 ? "" : parent, name);
    free(parent);
    return real;
}

static void backslashes_to_slashes(char *path) {
    while ((path = strchr(path, '\\')))
        *path = '/';
}

char *path_beside(const char *file, const char *named) {
    int kept = named[0] == '/' || named[0] == '\\' ? 0 : path_folder_length(file);
    char *path = string_printf("%.*s%s", kept, file, named);
    if (path && !path_is_file(path))
        backslashes_to_slashes(path + kept);
    return path;
}

// Appends to the folder `path` its entry that matches `name`, ignoring case. Of several, the exact
// match wins, or else the first in byte order. Returns false if there is none.
static bool add_entry_ignoring_case(Text *path, const char *name) {
    DIR *folder = opendir(path->length ? path->bytes : ".");
    char best[256] = "";
    for (struct dirent *entry; folder && (entry = readdir(folder)) && strcmp(best, name) != 0;)
        if (string_equal_nocase(entry->d_name, name) && strlen(name) < sizeof best &&
            (!best[0] || strcmp(entry->d_name, best) < 0 || strcmp(entry->d_name, name) == 0))
            memcpy(best, entry->d_name, strlen(name) + 1);
    if (folder)
        closedir(folder);
    text_add(path, best);
    return best[0] != '\0';
}

static char *find_ignoring_case(const char *file, const char *folder, const char *relative) {
    Text path = {0};
    text_printf(&path, "%.*s", path_folder_length(file), file);
    char *parts = string_printf("%s/%s", folder, relative), *rest = NULL;
    bool found = parts != NULL;
    for (char *part = found ? strtok_r(parts, "/", &rest) : NULL; part && found;) {
        found = add_entry_ignoring_case(&path, part);
        part = strtok_r(NULL, "/", &rest);
        text_add(&path, part ? "/" : "");
    }
    free(parts);
    if (found && !path.failed && path_is_file(text_string(&path)))
        return path.bytes;
    text_free(&path);
    return NULL;
}

static void decode_percents(char *text) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        bool escaped =
            in[0] == '%' && isxdigit((unsigned char)in[1]) && isxdigit((unsigned char)in[2]);
        *out++ = (char)(escaped ? strtol((char[]){in[1], in[2], '\0'}, NULL, 16) : *in);
        in += escaped ? 2 : 0;
    }
    *out = '\0';
}

// Tries the name as it is written, and then percent-decoded.
static char *find_either_spelling(const char *file, const char *folder, const char *relative) {
    char *found = find_ignoring_case(file, folder, relative);
    char *decoded = found || !strchr(relative, '%') ? NULL : strdup(relative);
    if (decoded) {
        decode_percents(decoded);
        found = find_ignoring_case(file, folder, decoded);
    }
    free(decoded);
    return found;
}

// Tries ever shorter suffixes of the path, and then the folders in which asset packs keep textures.
static char *find_tail(const char *file, const char *named) {
    static const char *const folders[] = {
        "textures",   "texture", "tex",       "images",  "maps",         "materials", "../textures",
        "../texture", "../tex",  "../images", "../maps", "../materials", ".."};
    char *found = NULL;
    for (const char *tail = named; tail && !found; tail = strchr(tail + (*tail != '\0'), '/'))
        found = find_either_spelling(file, "", tail);
    for (size_t i = 0; !found && i < COUNT_OF(folders); i++)
        found = find_either_spelling(file, folders[i], path_file_name(named));
    return found;
}

static void drop_quotes(char *text) {
    for (char *quote; (quote = strchr(text, '"'));)
        memmove(quote, quote + 1, strlen(quote));
}

char *path_search_beside(const char *file, const char *named) {
    char *found = path_beside(file, named), *loose = strdup(named);
    if (loose && !(found && path_is_file(found))) {
        free(found);
        backslashes_to_slashes(loose);
        drop_quotes(loose);
        found = find_tail(file, loose);
        // An encoded slash gives further suffixes.
        if (!found && strchr(loose, '%')) {
            decode_percents(loose);
            found = find_tail(file, loose);
        }
    }
    free(loose);
    return found;
}
