#include "files/output_file.h"

#include "files/folders.h"
#include "model/path.h"
#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_TRIES = 100 };

// Line endings are ignored, since version control may have changed them.
static bool is_own_junit(const char *start) {
    for (const char *wanted = JUNIT_START; *wanted; wanted++, start++) {
        start += *start == '\r';
        if (*start != *wanted)
            return false;
    }
    return true;
}

// Returns true for a pipe or a device, and for a file that stdout or stderr is redirected to. Those
// must be neither type-checked nor replaced.
static bool is_stream(const struct stat *status) {
    struct stat own;
    for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++)
        if (fstat(stream, &own) == 0 && own.st_dev == status->st_dev &&
            own.st_ino == status->st_ino)
            return true;
    return !S_ISREG(status->st_mode);
}

bool file_may_replace(const char *path, Replace replace, Error *error) {
    struct stat status;
    if (replace == REPLACE_NOTHING || replace >= REPLACE_ANYTHING || stat(path, &status) != 0 ||
        is_stream(&status) || !status.st_size)
        return true;
    char start[1024] = "";
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL(error, STATUS_SYSTEM, "%s: cannot write: %s", path, strerror(errno));
    size_t length = fread(start, 1, sizeof start - 1, file);
    fclose(file);
    if (replace == REPLACE_PNG)
        return (length >= 4 && memcmp(start, "\x89PNG", 4) == 0) ||
               FAIL_INPUT(error, "%s: the file exists and is not a PNG, so it is left as it is",
                          path);
    bool is_junit = replace == REPLACE_JUNIT;
    return (is_junit ? is_own_junit(start) : strstr(start, REPORT_MARK) != NULL) ||
           FAIL_INPUT(
               error,
               "%s: the file exists and is not a %sreport of Picket's, so it is left as it is",
               path, is_junit ? "JUnit " : "");
}

// Writes the bytes and closes the file. This and the helpers below return 0 or an errno value.
static int write_and_close(int file, const char *bytes, size_t length, bool to_disk) {
    int cause = 0;
    while (length && !cause) {
        ssize_t written = write(file, bytes, length);
        cause = written < 0 && errno != EINTR ? errno : 0;
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    if (!cause && to_disk && fsync(file) != 0 && errno != EINVAL)
        cause = errno;
    return close(file) != 0 && !cause ? errno : cause;
}

static int write_in_place(const char *path, const void *bytes, size_t length, int flags) {
    int file = open(path, O_WRONLY | O_CLOEXEC | flags, 0666);
    return file < 0 ? errno : write_and_close(file, bytes, length, false);
}

// Writes a temporary file in the folder of `path`. `old` is the file that it will replace, or NULL.
static int write_temporary(const char *path, const void *bytes, size_t length,
                           const struct stat *old, char **temporary) {
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        char name[64];
        snprintf(name, sizeof name, ".picket-%ld-%d.tmp", (long)getpid(), tries);
        char *candidate = path_beside(path, name);
        int file = candidate ? open(candidate, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666) : -1;
        int cause = candidate ? errno : ENOMEM;
        if (file >= 0) {
            *temporary = candidate;
            if (old)
                fchmod(file, old->st_mode & 0777);
            return write_and_close(file, bytes, length, old != NULL);
        }
        free(candidate);
        if (cause != EEXIST)
            return cause;
    }
    return EAGAIN;
}

static int write_atomically(const char *path, const void *bytes, size_t length,
                            const struct stat *old, bool is_new) {
    char *temporary = NULL;
    int cause = write_temporary(path, bytes, length, old, &temporary);
    if (!cause && is_new) // claims the name first, in case another program wants it too
        cause = write_in_place(path, "", 0, O_CREAT | O_EXCL);
    if (!cause && rename(temporary, path) != 0)
        cause = errno;
    if (cause && temporary)
        unlink(temporary);
    free(temporary);
    return cause;
}

static int replace_file(const char *path, const void *bytes, size_t length, const struct stat *old,
                        Replace replace) {
    char *real = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
    if (!real)
        return errno;
    int cause = write_atomically(real, bytes, length, old, false);
    free(real);
    // A container may have just this file mounted, in a folder that it cannot change.
    bool is_pinned = cause == EBUSY || cause == EACCES || cause == EPERM || cause == EROFS;
    return is_pinned && replace != REPLACE_SOURCE ? write_in_place(path, bytes, length, O_TRUNC)
                                                  : cause;
}

bool file_write(const char *path, const void *bytes, size_t length, Replace replace, Error *error) {
    if (!path_make_folders_for(path, error) || !file_may_replace(path, replace, error))
        return false;
    struct stat old;
    int cause = 0;
    if (replace == REPLACE_NOTHING || lstat(path, &old) != 0) {
        cause = write_atomically(path, bytes, length, NULL, replace == REPLACE_NOTHING);
    } else if (stat(path, &old) != 0 || is_stream(&old)) {
        fflush(stdout);
        cause = write_in_place(path, bytes, length, O_CREAT | O_APPEND);
    } else {
        cause = replace_file(path, bytes, length, &old, replace);
    }
    if (cause == ENOMEM)
        return fail_memory(error);
    if (cause)
        error_set(error, STATUS_SYSTEM, "%s: cannot write: %s", path, strerror(cause));
    errno = cause;
    return !cause;
}
