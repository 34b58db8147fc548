// Some games take the player's home from the user database, and not from HOME. These hooks give
// them the temporary home too.
#include "preload/clock.h"
#include "preload/real.h"

#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

static struct passwd *with_temporary_home(struct passwd *user, const void *caller) {
    char *home = getenv("HOME");
    if (user && home && user->pw_uid == getuid() && clock_is_virtual_for(caller))
        user->pw_dir = home;
    return user;
}

HOOK struct passwd *getpwuid(uid_t id) {
    return with_temporary_home(REAL(getpwuid)(id), CALLER);
}

HOOK struct passwd *getpwnam(const char *name) {
    return with_temporary_home(REAL(getpwnam)(name), CALLER);
}

HOOK int getpwuid_r(uid_t id, struct passwd *restrict user, char *restrict buffer, size_t size,
                    struct passwd **restrict found) {
    int status = REAL(getpwuid_r)(id, user, buffer, size, found);
    with_temporary_home(*found, CALLER);
    return status;
}

HOOK int getpwnam_r(const char *restrict name, struct passwd *restrict user, char *restrict buffer,
                    size_t size, struct passwd **restrict found) {
    int status = REAL(getpwnam_r)(name, user, buffer, size, found);
    with_temporary_home(*found, CALLER);
    return status;
}
