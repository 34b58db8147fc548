#include "files/folders.h"

#include "core/base/array.h"
#include "model/path.h"
#include "text/text.h"

#include <SDL_filesystem.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

// Resolves symbolic links in the folders but not in the file itself, because the paths in a file
// are relative to the link.
static char *in_real_folder(const char *file) {
    char *folder = string_printf("%.*s.", path_folder_length(file), file);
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

// Looks in each of `folders`, which are relative to the executable's.
static char *path_near_program(const char *name, const char *const *folders, Error *error) {
    char *program = SDL_GetBasePath(), *path = NULL;
    bool has_memory = true;
    for (size_t i = 0; program && has_memory && folders[i] && !path; i++) {
        path = string_printf("%s%s/%s", program, folders[i], name);
        has_memory = path || fail_memory(error);
        if (path && !path_is_file(path)) {
            free(path);
            path = NULL;
        }
    }
    if (!path && has_memory)
        error_set(error, STATUS_SYSTEM, "the bundled file %s is not in %s%s or %s%s", name,
                  program ? program : "", folders[0], program ? program : "", folders[1]);
    SDL_free(program);
    return path;
}

char *path_bundled(const char *name, Error *error) {
    // The data's place for an installed program, one in a checkout's build/, and one a level below.
    static const char *const folders[] = {"../share/picket", "../data", "../../data", NULL};
    return path_near_program(name, folders, error);
}

char *path_of_helper(const char *name, Error *error) {
    static const char *const folders[] = {".", "../lib/picket", NULL}; // built, and installed
    return path_near_program(name, folders, error);
}
