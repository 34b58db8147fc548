#include "model/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

// A child's allowance before any call of sandbox_allow.
#define BASE_BYTES (640.0 * 1024 * 1024)
enum { BASE_SECONDS = 4, POLL_MILLISECONDS = 50 };
// The limit on processor time misses a child that is blocked, so wall-clock time has a limit too.
enum { WALL_SECONDS_PER_CPU_SECOND = 8 };
enum { EXIT_DONE = 0, EXIT_REFUSED = 40, EXIT_NO_MEMORY, EXIT_BROKEN_PIPE };

static void set_limit(int resource, double value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0) {
        limit.rlim_cur = value < (double)limit.rlim_max ? (rlim_t)value : limit.rlim_max;
        setrlimit(resource, &limit);
    }
}

static void raise_limit(int resource, double amount) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        set_limit(resource, (double)limit.rlim_cur + amount);
}

// Only a child has its timer set, which is how this tells that it is in one. getitimer reads the
// time left without rounding it, unlike alarm.
void sandbox_allow(double bytes, double seconds) {
    struct itimerval timer;
    if (getitimer(ITIMER_REAL, &timer) != 0 || !timerisset(&timer.it_value))
        return;
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    raise_limit(RLIMIT_AS, bytes < installed / 2 ? bytes : installed / 2);
    raise_limit(RLIMIT_CPU, seconds);
    timer.it_value.tv_sec += (time_t)(seconds * WALL_SECONDS_PER_CPU_SECOND);
    setitimer(ITIMER_REAL, &timer, NULL);
}

// The limit is on address space, so it starts from what the child inherits from the parent.
static void limit_memory(void) {
    char pages[32] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (file && fgets(pages, sizeof pages, file))
        set_limit(RLIMIT_AS, strtod(pages, NULL) * (double)sysconf(_SC_PAGESIZE) + BASE_BYTES);
    if (file)
        fclose(file);
}

// Returns whether the memory limit in force is the user's, and not the one that the file's size
// gives.
static bool is_capped_from_outside(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur == limit.rlim_max;
}

// Writes the output, or else the error's message, to the pipe. The exit code says which.
_Noreturn static void run_child(SandboxedWork *work, const char *path, int pipe_end) {
    int dev_null = open("/dev/null", O_WRONLY);
    dup2(dev_null, STDOUT_FILENO);
    dup2(dev_null, STDERR_FILENO);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    set_limit(RLIMIT_CORE, 0);
    set_limit(RLIMIT_CPU, BASE_SECONDS);
    limit_memory();
    alarm(BASE_SECONDS * WALL_SECONDS_PER_CPU_SECOND);

    Text output = {0};
    Error error;
    bool done = work(path, &output, &error) && (!output.failed || fail_memory(&error));
    if (!done && error.out_of_memory && is_capped_from_outside())
        _exit(EXIT_NO_MEMORY);
    if (!done && error.out_of_memory)
        error_set(&error, STATUS_BAD_INPUT, "it needs more memory than a file of its size should");
    const char *bytes = done ? output.bytes : error.message;
    for (size_t left = done ? output.length : strlen(error.message); left;) {
        ssize_t written = write(pipe_end, bytes, left);
        if (written <= 0)
            _exit(EXIT_BROKEN_PIPE);
        bytes += written;
        left -= (size_t)written;
    }
    _exit(done ? EXIT_DONE : EXIT_REFUSED);
}

static void read_child_output(int pipe_end, const char *path, const LoadListener *listener,
                              Text *output) {
    char chunk[1 << 16];
    for (;;) {
        listener_progress(listener, path, -1);
        if (poll(&(struct pollfd){.fd = pipe_end, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0)
            continue;
        ssize_t length = read(pipe_end, chunk, sizeof chunk);
        if (length == 0 || (length < 0 && errno != EINTR))
            return;
        text_add_bytes(output, chunk, length > 0 ? (size_t)length : 0);
    }
}

static bool interpret_exit(int status, const char *path, const Text *output, Error *error) {
    if (output->failed || (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NO_MEMORY))
        return fail_memory(error) || FAIL_AT(error, "%s: ", path);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
        return FAIL(error, STATUS_SYSTEM,
                    "%s: its reader was killed, as happens when out of memory", path);
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGINT || WTERMSIG(status) == SIGTERM))
        return FAIL(error, STATUS_SYSTEM, "%s: reading it was interrupted", path);
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_DONE)
        return true;
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_REFUSED)
        return FAIL_INPUT(error, "%s: %s", path, text_string(output));
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM))
        return FAIL_INPUT(error, "%s: the file is damaged or cut off: reading it does not end",
                          path);
    return FAIL_INPUT(error, "%s: the file is damaged or cut off: it crashed its reader", path);
}

bool sandbox_run(SandboxedWork *work, const char *path, const LoadListener *listener, Text *output,
                 Error *error) {
    struct stat status;
    if (stat(path, &status) != 0)
        return FAIL_INPUT(error, "%s: cannot open: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return FAIL_INPUT(error, "%s: cannot open: it is not a file", path);
    int ends[2];
    if (pipe(ends) != 0)
        return FAIL(error, STATUS_SYSTEM, "%s: cannot start a reader: %s", path, strerror(errno));
    pid_t child = fork();
    int problem = errno, wait_status = 0;
    if (child == 0) {
        close(ends[0]);
        run_child(work, path, ends[1]);
    }
    close(ends[1]);
    if (child > 0)
        read_child_output(ends[0], path, listener, output);
    close(ends[0]);
    if (child < 0)
        return FAIL(error, STATUS_SYSTEM, "%s: cannot start a reader: %s", path, strerror(problem));
    while (waitpid(child, &wait_status, 0) < 0 && errno == EINTR) {
        // Interrupted; wait again.
    }
    return interpret_exit(wait_status, path, output, error);
}

void unpack_report(const Unpacker *unpacker, const char *path, const char *what, Error *error) {
    if (unpacker->out_of_memory)
        fail_memory(error);
    else
        error_set(error, STATUS_BAD_INPUT, "the %s is damaged", what);
    error_prepend(error, "%s: ", path);
}

bool unpack(Unpacker *unpacker, void *into, size_t count, size_t size) {
    if (count > unpacker->left / size)
        return false;
    if (count)
        memcpy(into, unpacker->at, count * size);
    unpacker->at += count * size;
    unpacker->left -= count * size;
    return true;
}
