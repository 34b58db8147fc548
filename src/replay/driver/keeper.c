#include "replay/driver/keeper.h"

#include "replay/driver/game_home.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static void report(int endings, Ending ending) {
    // With nobody left to read it, the keeper's only job is to clean up.
    send(endings, &ending, sizeof ending, MSG_NOSIGNAL | MSG_DONTWAIT);
}

static _Noreturn void become_game(const Launch *launch, int endings) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGXFSZ, SIG_DFL);
    setpgid(0, 0);
    // Some games order things by their addresses. A container may refuse this, which does no harm.
    personality(ADDR_NO_RANDOMIZE);
    // Many packaged games are set-group-ID, for a shared score file. With that privilege the loader
    // would ignore the preloaded library, and a test could change the file; so it is given up.
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    dup2(nothing, STDIN_FILENO);
    dup2(launch->output, STDOUT_FILENO);
    dup2(launch->output, STDERR_FILENO);
    execve(launch->path, launch->arguments, launch->environment);
    report(endings, (Ending){ENDING_NOT_STARTED, .status = errno});
    _exit(127);
}

static pid_t parent_of(const char *id) {
    char text[320];
    snprintf(text, sizeof text, "/proc/%s/stat", id);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, sizeof text - 1);
    if (file >= 0)
        close(file);
    text[length > 0 ? length : 0] = '\0';
    // The line is "ID (NAME) STATE PARENT ...".
    const char *name_end = strrchr(text, ')');
    return name_end && strlen(name_end) > 4 ? (pid_t)strtol(name_end + 4, NULL, 10) : 0;
}

// Returns whether there were any.
static bool kill_children(void) {
    DIR *processes = opendir("/proc");
    bool found = false;
    for (struct dirent *entry; processes && (entry = readdir(processes));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (id > 0 && parent_of(entry->d_name) == getpid())
            found |= kill(id, SIGKILL) == 0;
    }
    if (processes)
        closedir(processes);
    return found;
}

// Each child's own children become the keeper's as it dies, so this goes on until none is left.
static void kill_descendants(void) {
    while (kill_children() && wait(NULL) > 0)
        while (waitpid(-1, NULL, WNOHANG) > 0) {
            // Reap all that are ready.
        }
}

static void report_ended(pid_t first, int endings) {
    int status = 0;
    pid_t id = 0;
    while ((id = waitpid(-1, &status, WNOHANG)) > 0)
        report(endings, (Ending){ENDING_OF_PROCESS, id, id == first, status});
    if (id < 0)
        report(endings, (Ending){.type = ENDING_OF_ALL});
}

// `channel` brings one byte if `picket` lets go in good order, and the end of the file if it dies.
static _Noreturn void become_keeper(const Launch *launch, int channel) {
    sigset_t all, child;
    sigfillset(&all);
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_SETMASK, &all, NULL);
    signal(SIGCHLD, SIG_DFL);
    setsid();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int signals = signalfd(-1, &child, SFD_CLOEXEC);
    pid_t first = signals < 0 ? -1 : fork();
    if (first == 0)
        become_game(launch, channel);
    if (first < 0)
        report(channel, (Ending){ENDING_NOT_STARTED, .status = errno});
    struct pollfd watched[] = {{channel, POLLIN, 0}, {signals, POLLIN, 0}};
    while (!watched[0].revents) {
        struct signalfd_siginfo unused;
        if (poll(watched, 2, -1) > 0 && watched[1].revents &&
            read(signals, &unused, sizeof unused) > 0)
            report_ended(first, channel);
    }
    kill_descendants();
    if (read(channel, &(char){0}, 1) != 1)
        game_home_remove(launch->home);
    _exit(0);
}

bool keeper_start(Keeper *keeper, const Launch *launch, Error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL(error, STATUS_SYSTEM, "cannot start the game: %s", strerror(errno));
    pid_t id = fork();
    int cause = errno;
    if (id == 0) {
        close(ends[0]);
        become_keeper(launch, ends[1]);
    }
    close(ends[1]);
    if (id < 0) {
        close(ends[0]);
        return FAIL(error, STATUS_SYSTEM, "cannot start the game: %s", strerror(cause));
    }
    *keeper = (Keeper){id, ends[0]};
    return true;
}

void keeper_stop(Keeper *keeper) {
    if (!keeper->id)
        return;
    send(keeper->channel, "", 1, MSG_NOSIGNAL);
    while (waitpid(keeper->id, NULL, 0) < 0 && errno == EINTR) {
        // Try again.
    }
    close(keeper->channel);
    *keeper = (Keeper){0};
}
