#include "replay/driver/game_program.h"

#include "model/path.h"
#include "text/text.h"

#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *search_path(const char *name, Error *error) {
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin:/bin"; *at; at += *at == ':') {
        int length = (int)strcspn(at, ":");
        char *path = string_printf("%.*s%s/%s", length, at, length ? "" : ".", name);
        if (!path)
            fail_memory(error);
        if (!path || (path_is_file(path) && access(path, X_OK) == 0))
            return path;
        free(path);
        at += length;
    }
    error_set(error, STATUS_BAD_INPUT, "there is no such program on PATH");
    if (path_is_file(name))
        error_append(error, "; for the one in this folder, write ./%s", name);
    return NULL;
}

static bool has_dynamic_loader(int file, const ElfW(Ehdr) * header) {
    ElfW(Phdr) segment;
    for (size_t i = 0; i < header->e_phnum; i++)
        if (pread(file, &segment, sizeof segment, (off_t)(header->e_phoff + i * sizeof segment)) ==
                sizeof segment &&
            segment.p_type == PT_INTERP)
            return true;
    return false;
}

// Returns why the loader would ignore the preloaded library, or NULL. A script passes.
static const char *obstacle_in(int file) {
    ElfW(Ehdr) header = {0};
    if (read(file, &header, sizeof header) < SELFMAG)
        return NULL;
    if (memcmp(header.e_ident, "MZ", 2) == 0)
        return "it is a Windows program, and Picket drives Linux ones";
    if (memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return NULL;
    if (header.e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
        return "it is built for another word size than Picket, such as 32 bits";
    if (!has_dynamic_loader(file, &header))
        return "it is linked statically, so its calls cannot be reached; make a build that links "
               "libSDL2.so";
    return NULL;
}

static bool check_program(const char *path, Error *error) {
    if (path_is_folder(path))
        return FAIL_INPUT(error, "it is a folder");
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    // Starting it will give the cause of any failure to open it.
    const char *obstacle = file >= 0 ? obstacle_in(file) : NULL;
    if (file >= 0)
        close(file);
    return !obstacle || FAIL_INPUT(error, "%s", obstacle);
}

char *game_program_find(const char *name, Error *error) {
    bool is_path = strchr(name, '/') != NULL;
    char *path = is_path ? strdup(name) : search_path(name, error);
    if (is_path && !path)
        fail_memory(error);
    if (path && check_program(path, error))
        return path;
    free(path);
    return NULL;
}
