#include "files/path.h"

#include "base/array.h"
#include "base/text.h"

#include <SDL_filesystem.h>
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

static int folder_length(const char *path) {
    return (int)(path_file_name(path) - path);
}

static void turn_backslashes(char *path) {
    while ((path = strchr(path, '\\')))
        *path = '/';
}

char *path_beside(const char *file, const char *named) {
    int kept = named[0] == '/' || named[0] == '\\' ? 0 : folder_length(file);
    char *path = string_printf("%.*s%s", kept, file, named);
    if (path && !path_is_file(path))
        turn_backslashes(path + kept);
    return path;
}

// Of several that differ only in case, the exact one, or else the first in byte order.
static bool add_entry_ignoring_case(Text *path, const char *name) {
    DIR *folder = opendir(path->length ? path->bytes : ".");
    char best[256] = "";
    for (struct dirent *entry; folder && (entry = readdir(folder)) && strcmp(best, name) != 0;)
        if (string_same(entry->d_name, name) && strlen(name) < sizeof best &&
            (!best[0] || strcmp(entry->d_name, best) < 0 || strcmp(entry->d_name, name) == 0))
            memcpy(best, entry->d_name, strlen(name) + 1);
    if (folder)
        closedir(folder);
    text_add(path, best);
    return best[0] != '\0';
}

static char *find_ignoring_case(const char *file, const char *folder, const char *relative) {
    Text path = {0};
    text_printf(&path, "%.*s", folder_length(file), file);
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

// Tries ever shorter ends of the path.
static char *find_tail(const char *file, const char *named) {
    for (const char *tail = named;; tail++) {
        char *found = find_ignoring_case(file, "", tail);
        if (found || !(tail = strchr(tail, '/')))
            return found ? found : find_ignoring_case(file, "textures", path_file_name(named));
    }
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

char *path_search_beside(const char *file, const char *named) {
    char *found = path_beside(file, named), *loose = strdup(named);
    if (loose && !(found && path_is_file(found))) {
        free(found);
        turn_backslashes(loose);
        found = find_tail(file, loose);
        decode_percents(loose);
        found = found ? found : find_tail(file, loose);
    }
    free(loose);
    return found;
}

// Links among the folders are followed, but not the file itself: what it names lies beside the
// link.
static char *in_real_folder(const char *file) {
    char *folder = string_printf("%.*s.", folder_length(file), file);
    char *real = folder ? realpath(folder, NULL) : NULL;
    char *path = real ? string_printf("%s/%s", real[1] ? real : "", path_file_name(file)) : NULL;
    free(folder);
    free(real);
    return path;
}

char *path_from(const char *file, const char *target) {
    char *from = in_real_folder(file), *to = in_real_folder(target);
    Text path = {0};
    if (from && to) {
        size_t shared = 0;
        for (size_t i = 0; from[i] && from[i] == to[i]; i++)
            shared = from[i] == '/' ? i + 1 : shared;
        for (const char *rest = from + shared; (rest = strchr(rest, '/')); rest++)
            text_add(&path, "../");
        text_add(&path, to + shared);
    }
    free(from);
    free(to);
    if (path.failed)
        text_free(&path);
    return path.bytes;
}

bool path_make_folders_for(const char *file, Error *error) {
    char *path = strdup(file);
    bool made = path || fail_memory(error);
    for (char *slash = path; made && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        made = path_is_folder(path) || mkdir(path, 0777) == 0 || errno == EEXIST ||
               FAIL(error, STATUS_SYSTEM, "%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    free(path);
    return made;
}

char *path_bundled(const char *name, Error *error) {
    // Installed; in a checkout's build/; and in a variant build below that.
    static const char *const folders[] = {"../share/picket", "../data", "../../data"};
    char *program = SDL_GetBasePath(), *path = NULL;
    for (size_t i = 0; program && i < COUNT_OF(folders) && !path; i++) {
        path = string_printf("%s%s/%s", program, folders[i], name);
        if (path && !path_is_file(path)) {
            free(path);
            path = NULL;
        }
    }
    if (!path)
        error_set(error, STATUS_SYSTEM, "the bundled file %s is not in %s%s or %s%s", name,
                  program ? program : "", folders[0], program ? program : "", folders[1]);
    SDL_free(program);
    return path;
}
