#include "replay/driver/game_home.h"

#include "model/path.h"
#include "text/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_dots(const char *name) {
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

static bool fail_copy(const char *path, Status status, Error *error) {
    return FAIL(error, status, "%s: cannot copy it into the game's home: %s", path,
                strerror(errno));
}

static bool copy_bytes(int from, int to) {
    char bytes[1 << 16];
    ssize_t count = 0;
    while ((count = read(from, bytes, sizeof bytes)) > 0)
        for (ssize_t done = 0, written = 0; done < count; done += written)
            if ((written = write(to, bytes + done, (size_t)(count - done))) < 0)
                return false;
    return count == 0;
}

// The copy keeps the original's times, since a game may sort its saves by them.
static bool copy_file(const char *from, const char *to, const struct stat *status, Error *error) {
    int source = open(from, O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return fail_copy(from, STATUS_BAD_INPUT, error);
    int copy =
        open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, (status->st_mode & 0777) | S_IWUSR);
    bool copied = (copy >= 0 && copy_bytes(source, copy) &&
                   futimens(copy, (struct timespec[]){status->st_atim, status->st_mtim}) == 0) ||
                  fail_copy(from, STATUS_SYSTEM, error);
    close(source);
    if (copy >= 0)
        close(copy);
    return copied;
}

// The folders that lead to the one being copied, and the home itself, which must not be entered.
typedef struct Ancestor {
    const char *path;
    const struct Ancestor *parent;
} Ancestor;

static bool copy_folder(const char *from, const char *to, const Ancestor *ancestors, Error *error);

static bool copy_entry(const char *from, const char *to, const Ancestor *ancestors, Error *error) {
    struct stat status;
    if (stat(from, &status) != 0)
        return errno == ENOENT || fail_copy(from, STATUS_BAD_INPUT, error); // a link to nothing
    if (!S_ISDIR(status.st_mode))
        return !S_ISREG(status.st_mode) || copy_file(from, to, &status, error);
    for (const Ancestor *ancestor = ancestors; ancestor; ancestor = ancestor->parent)
        if (path_is_same_file(from, ancestor->path))
            return true;
    return (mkdir(to, S_IRWXU) == 0 || fail_copy(from, STATUS_SYSTEM, error)) &&
           copy_folder(from, to, ancestors, error);
}

static bool copy_folder(const char *from, const char *to, const Ancestor *ancestors, Error *error) {
    DIR *entries = opendir(from);
    if (!entries)
        return fail_copy(from, STATUS_BAD_INPUT, error);
    bool copied = true;
    for (struct dirent *entry; copied && (entry = readdir(entries));) {
        if (is_dots(entry->d_name))
            continue;
        char *source = string_printf("%s/%s", from, entry->d_name),
             *copy = string_printf("%s/%s", to, entry->d_name);
        copied = source && copy ? copy_entry(source, copy, &(Ancestor){from, ancestors}, error)
                                : fail_memory(error);
        free(source);
        free(copy);
    }
    closedir(entries);
    return copied;
}

// Games expect these to exist, as they do in any real home.
static bool make_standard_folders(const char *home, Error *error) {
    static const char *const folders[] = {".config", ".cache", ".local", ".local/share",
                                          ".local/state"};
    bool made = true;
    for (size_t i = 0; made && i < sizeof folders / sizeof *folders; i++) {
        char *path = string_printf("%s/%s", home, folders[i]);
        made = path
                   ? mkdir(path, S_IRWXU) == 0 || errno == EEXIST ||
                         FAIL(error, STATUS_SYSTEM, "%s: cannot make it: %s", path, strerror(errno))
                   : fail_memory(error);
        free(path);
    }
    return made;
}

char *game_home_make(const char *original, Error *error) {
    const char *temporary = getenv("TMPDIR");
    char *folder = path_canonical(temporary && temporary[0] ? temporary : "/tmp");
    char *home = folder ? string_printf("%s/picket-home-XXXXXX", folder) : NULL;
    bool exists =
        home ? mkdtemp(home) || FAIL(error, STATUS_SYSTEM, "cannot make the game's home in %s: %s",
                                     folder, strerror(errno))
             : fail_memory(error);
    free(folder);
    if (exists && (!original || copy_folder(original, home, &(Ancestor){home, NULL}, error)) &&
        make_standard_folders(home, error))
        return home;
    if (exists)
        game_home_remove(home);
    free(home);
    return NULL;
}

static void remove_within(int parent, const char *name) {
    if (unlinkat(parent, name, 0) == 0 || (errno != EISDIR && errno != EPERM))
        return;
    fchmodat(parent, name, S_IRWXU, 0); // The game may have made it read-only.
    int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *entries = folder >= 0 ? fdopendir(folder) : NULL;
    for (struct dirent *entry; entries && (entry = readdir(entries));)
        if (!is_dots(entry->d_name))
            remove_within(folder, entry->d_name);
    if (entries)
        closedir(entries);
    else if (folder >= 0)
        close(folder);
    unlinkat(parent, name, AT_REMOVEDIR);
}

void game_home_remove(const char *home) {
    remove_within(AT_FDCWD, home);
}
