#include "replay/driver/game_process.h"

#include "files/folders.h"
#include "platform/window.h"
#include "replay/driver/game_environment.h"
#include "replay/driver/game_program.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/memfd.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

// How often a silent game is looked at.
enum { POLL_MILLISECONDS = 50 };
// The real time allowed for quitting, for a launcher to report, and for a game to answer Ctrl+C.
#define GRACE_SECONDS 2.0
// A game that is asked to quit may take this many ticks, unless it goes on presenting frames.
enum { QUIT_TICKS = 300, QUIT_FRAMES = 4 };

// ---- Endings.

static bool has_frame(const GameProcess *process) {
    return process->shared && shared_frame(process->shared)->count;
}

static void take_output(GameProcess *process) {
    enum { MAX_READS = 64 }; // A game may print without end.
    char bytes[1 << 14];
    ssize_t count = 0;
    for (int i = 0;
         i < MAX_READS && (count = read(process->files[OUTPUT_OUT], bytes, sizeof bytes)) > 0;
         i++) {
        game_output_add(&process->output, bytes, (size_t)count);
        if (process->echo && fwrite(bytes, 1, (size_t)count, process->echo))
            fflush(process->echo);
    }
}

// Completes process->ending, which has its cause already, and kills what is left of the game.
static void end(GameProcess *process) {
    keeper_stop(&process->keeper);
    take_output(process);
    process->has_ended = true;
    if (process->ending.status == STATUS_BAD_INPUT)
        error_prepend(&process->ending, "%s cannot be driven: ", process->command->arguments[0]);
    Line tail = game_output_tail(&process->output, 0);
    if (tail.text[0])
        error_append(&process->ending, "; its last output: %s", tail.text);
}

static Line describe_status(const GameProcess *process) {
    enum { SHELL_SIGNAL_BASE = 128, LAST_SIGNAL = 31 };
    int status = process->status, code = WEXITSTATUS(status);
    if (!process->has_status)
        return line_format("ended, and its launcher did not say how");
    if (WIFSIGNALED(status))
        return line_format("was ended by signal %d (%s)", WTERMSIG(status),
                           strsignal(WTERMSIG(status)));
    if (code > SHELL_SIGNAL_BASE && code <= SHELL_SIGNAL_BASE + LAST_SIGNAL)
        return line_format("exited with status %d, which from a launcher means signal %d (%s)",
                           code, code - SHELL_SIGNAL_BASE, strsignal(code - SHELL_SIGNAL_BASE));
    return line_format("exited with status %d", code);
}

static void end_by_exit(GameProcess *process) {
    Shared *shared = process->shared;
    Line how = describe_status(process);
    if (shared->refusal[0])
        error_set(&process->ending, STATUS_BAD_INPUT, "%.*s", (int)sizeof shared->refusal,
                  shared->refusal);
    else if (!shared->has_sdl2)
        error_set(&process->ending, STATUS_BAD_INPUT,
                  "it %s, and no dynamically linked SDL2 was seen in it", how.text);
    else
        error_set(&process->ending, STATUS_FAILED, "the game %s%s", how.text,
                  has_frame(process) ? "" : " before its first frame");
    process->has_quit =
        process->ending.status == STATUS_FAILED && process->has_status && process->status == 0;
    end(process);
}

static void end_by_hang(GameProcess *process, double seconds) {
    if (!process->shared->game)
        error_set(&process->ending, STATUS_BAD_INPUT,
                  "it opened no window through a linked SDL2 in %g seconds", seconds);
    else if (!has_frame(process))
        error_set(&process->ending, STATUS_FAILED,
                  "the game hangs: it presented no frame through SDL in %g seconds", seconds);
    else
        error_set(&process->ending, STATUS_FAILED,
                  "the game hangs: it made no progress for %g seconds", seconds);
    end(process);
}

// A launcher may end long before the game that it starts, or long after.
static void take_ending(GameProcess *process) {
    Ending ending = {.type = ENDING_OF_ALL};
    if (read(process->keeper.channel, &ending, sizeof ending) < 0 && errno == EINTR)
        return;
    bool is_game = ending.type == ENDING_OF_PROCESS && ending.id == process->shared->game;
    if (is_game || ending.is_first) {
        process->has_status = true;
        process->status = ending.status;
    }
    if (ending.type == ENDING_NOT_STARTED) {
        error_set(&process->ending, STATUS_BAD_INPUT, "it does not start: %s",
                  strerror(ending.status));
        end(process);
    } else if (is_game || ending.type == ENDING_OF_ALL) {
        end_by_exit(process);
    }
}

bool interrupt_is_pending(void) {
    sigset_t pending;
    return sigpending(&pending) == 0 &&
           (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
            sigismember(&pending, SIGHUP));
}

static void check_silence(GameProcess *process, double silent_seconds, double timeout) {
    pid_t game = process->shared->game;
    bool is_gone = process->shared->refusal[0] || (game && kill(game, 0) != 0 && errno == ESRCH);
    if (is_gone && silent_seconds > lesser(GRACE_SECONDS, timeout))
        end_by_exit(process);
    else if (silent_seconds > timeout)
        end_by_hang(process, timeout);
    else if (silent_seconds > GRACE_SECONDS && interrupt_is_pending())
        end_by_hang(process, floor(silent_seconds));
}

// ---- Messages.

static bool has_whole_reply(const GameProcess *process, Message *reply) {
    const Text *received = &process->received;
    if (received->length < sizeof *reply)
        return false;
    memcpy(reply, received->bytes, sizeof *reply);
    return received->length - sizeof *reply >= reply->length;
}

static void take_reply(GameProcess *process) {
    char bytes[1 << 14];
    ssize_t count = read(process->files[REPLIES_OUT], bytes, sizeof bytes);
    if (count > 0)
        text_add_bytes(&process->received, bytes, (size_t)count);
}

static bool fail_as_ended(const GameProcess *process, Error *error) {
    *error = process->ending;
    return false;
}

// The timeout starts again whenever the game's clock ticks.
static bool await_reply(GameProcess *process, Message *reply, double timeout, Error *error) {
    uint64_t tick = process->shared->tick;
    double progress_time = clock_seconds();
    text_clear(&process->received);
    while (!process->has_ended && !has_whole_reply(process, reply)) {
        struct pollfd watched[] = {{process->files[OUTPUT_OUT], POLLIN, 0},
                                   {process->files[REPLIES_OUT], POLLIN, 0},
                                   {process->keeper.channel, POLLIN, 0}};
        poll(watched, COUNT_OF(watched), POLL_MILLISECONDS);
        if (tick != process->shared->tick)
            progress_time = clock_seconds();
        tick = process->shared->tick;
        // Output comes first: all that was printed before a reply is in its pipe by now.
        if (watched[0].revents || watched[1].revents)
            take_output(process);
        if (watched[1].revents)
            take_reply(process);
        else if (watched[2].revents)
            take_ending(process);
        else
            check_silence(process, clock_seconds() - progress_time, timeout);
        if (process->received.failed || process->output.text.failed)
            return fail_memory(error);
    }
    return !process->has_ended || fail_as_ended(process, error);
}

// The pipe is empty, since the game has answered the last request, and so this cannot block.
static bool exchange(GameProcess *process, Message *message, const char *text, double timeout,
                     Error *error) {
    if (process->has_ended)
        return fail_as_ended(process, error);
    message->length = text ? strnlen(text, MAX_REQUEST_TEXT) : 0;
    int file = process->files[REQUESTS_IN];
    if (write(file, message, sizeof *message) < 0 ||
        (text && write(file, text, message->length) < 0))
        return FAIL(error, STATUS_SYSTEM, "cannot write to the game: %s", strerror(errno));
    return await_reply(process, message, timeout, error);
}

bool game_process_ask(GameProcess *process, Message *message, const char *text, Error *error) {
    return exchange(process, message, text, process->command->timeout, error);
}

const char *game_process_reply_text(const GameProcess *process) {
    return process->received.bytes + sizeof(Message);
}

static bool run_within(GameProcess *process, uint64_t ticks, double timeout, Error *error) {
    if (!ticks || process->has_ended)
        return !process->has_ended || fail_as_ended(process, error);
    process->shared->stop_tick = process->shared->tick + ticks;
    return exchange(process, &(Message){.type = MESSAGE_RUN}, NULL, timeout, error);
}

// A game that hangs in a loop of sleeps keeps its clock ticking, so that kind is timed by the
// clock.
bool game_process_run(GameProcess *process, uint64_t ticks, Error *error) {
    const Shared *shared = process->shared;
    const uint64_t end_tick = shared->tick + ticks, patience = game_process_hang_ticks(process);
    do {
        if (!run_within(process, MIN(end_tick, shared->active_tick + patience) - shared->tick,
                        process->command->timeout, error))
            return false;
        if (game_process_silent_ticks(process) >= patience) {
            error_set(&process->ending, STATUS_FAILED,
                      "the game hangs: for %llu ticks it has neither presented a frame nor looked "
                      "for events",
                      (unsigned long long)patience);
            end(process);
            return fail_as_ended(process, error);
        }
    } while (shared->tick < end_tick);
    return true;
}

uint64_t game_process_silent_ticks(const GameProcess *process) {
    return process->shared->tick - process->shared->active_tick;
}

uint64_t game_process_hang_ticks(const GameProcess *process) {
    return (uint64_t)(greater(process->command->timeout, DEFAULT_TIMEOUT_SECONDS) *
                      TICKS_PER_SECOND);
}

uint64_t game_process_tick(const GameProcess *process) {
    return process->shared ? process->shared->tick : 0;
}

Image *game_process_frame(const GameProcess *process, Error *error) {
    const SharedFrame *frame = has_frame(process) ? shared_frame(process->shared) : NULL;
    if (!frame || !shared_frame_is_valid(frame)) {
        error_set(error, STATUS_FAILED, "the game has presented no frame");
        return NULL;
    }
    int width = frame->width, height = frame->height;
    Image *image = image_create(width, height);
    if (!image) {
        fail_memory(error);
        return NULL;
    }
    int red = frame->is_blue_first ? 2 : 0;
    const uint8_t *pixel = frame->pixels;
    for (int y = 0; y < height; y++) {
        Color *row = image_row(image, frame->is_bottom_up ? height - 1 - y : y);
        for (int x = 0; x < width; x++, pixel += 4)
            row[x] = (Color){pixel[red], pixel[1], pixel[2 - red], UINT8_MAX};
    }
    return image;
}

// ---- Starting and stopping.

static bool make_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

static bool open_channel(GameProcess *process, GameShowing showing, Error *error) {
    int *files = process->files;
    files[MEMORY_FILE] = (int)syscall(SYS_memfd_create, "picket", MFD_CLOEXEC);
    bool is_open = files[MEMORY_FILE] >= 0 && ftruncate(files[MEMORY_FILE], SHARED_BYTES) == 0 &&
                   make_pipe(files + REQUESTS_OUT) && make_pipe(files + REPLIES_OUT) &&
                   make_pipe(files + OUTPUT_OUT) &&
                   fcntl(files[OUTPUT_OUT], F_SETFL, O_NONBLOCK) == 0;
    void *mapped = is_open ? mmap(NULL, SHARED_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED,
                                  files[MEMORY_FILE], 0)
                           : MAP_FAILED;
    if (mapped == MAP_FAILED)
        return FAIL(error, STATUS_SYSTEM, "cannot make a channel to the game: %s", strerror(errno));
    process->shared = mapped;
    process->shared->shows_window = showing != GAME_UNSEEN;
    process->shared->is_played = showing == GAME_PLAYED;
    return true;
}

// LD_PRELOAD cannot hold a path with a space or a colon, so such a one is given through /proc.
static char *find_preload(GameProcess *process, Error *error) {
    char *path = path_of_helper(PRELOAD_FILE, error);
    if (!path || !strpbrk(path, " :$"))
        return path;
    process->files[PRELOAD_LIBRARY] = open(path, O_RDONLY | O_CLOEXEC);
    free(path);
    path = string_printf("/proc/%d/fd/%d", getpid(), process->files[PRELOAD_LIBRARY]);
    if (!path)
        fail_memory(error);
    return path;
}

static char **join_arguments(char *const *own, const char *const *added, size_t added_count) {
    size_t count = 0;
    while (own[count])
        count++;
    char **all = calloc(count + added_count + 1, sizeof *all);
    if (all)
        memcpy(all, own, count * sizeof *all);
    if (all && added_count)
        memcpy(all + count, added, added_count * sizeof *all);
    return all;
}

static bool launch_game(GameProcess *process, Launch launch, GameShowing showing, Error *error) {
    const int *files = process->files;
    Line channel = line_format("%d %d %d %d %d", PROTOCOL_VERSION, getpid(), files[REQUESTS_OUT],
                               files[REPLIES_IN], files[MEMORY_FILE]);
    Environment environment = {0};
    char *preload = find_preload(process, error);
    bool launched = preload && game_environment_make(&environment, showing, launch.home, preload,
                                                     channel.text, error);
    launch.environment = environment.items;
    launch.output = files[OUTPUT_IN];
    launched = launched && keeper_start(&process->keeper, &launch, error);
    game_environment_free(&environment);
    free(preload);
    return launched;
}

// SDL would fall back on its off-screen driver without a word.
static bool check_display(GameShowing showing, Error *error) {
    const char *x11 = getenv("DISPLAY"), *wayland = getenv("WAYLAND_DISPLAY");
    return showing == GAME_UNSEEN || (x11 && x11[0]) || (wayland && wayland[0]) ||
           FAIL(error, STATUS_SYSTEM,
                "there is no display for the game's window; only a replay works without one");
}

bool game_process_start(GameProcess *process, const GameCommand *command,
                        const char *const *arguments, size_t argument_count, const char *home,
                        GameShowing showing, Error *error) {
    *process = (GameProcess){command, .echo = showing == GAME_PLAYED ? stdout : NULL};
    memset(process->files, -1, sizeof process->files);
    char *path = game_program_find(command->arguments[0], error);
    if (!path)
        return FAIL_AT(error, "%s cannot be driven: ", command->arguments[0]);
    char **all = join_arguments(command->arguments, arguments, argument_count);
    bool started = (all || fail_memory(error)) && check_display(showing, error) &&
                   open_channel(process, showing, error) &&
                   launch_game(process, (Launch){path, all, .home = home}, showing, error) &&
                   await_reply(process, &(Message){0}, command->timeout, error);
    free(all);
    free(path);
    return started;
}

static void ask_to_quit(GameProcess *process) {
    const SharedFrame *frame = shared_frame(process->shared);
    uint64_t last_frame = frame->count + QUIT_FRAMES;
    Error unused;
    bool is_running =
        exchange(process, &(Message){.type = MESSAGE_QUIT}, NULL, GRACE_SECONDS, &unused);
    for (int tick = 0; is_running && tick < QUIT_TICKS && frame->count < last_frame; tick++)
        is_running = run_within(process, 1, GRACE_SECONDS, &unused);
    if (!is_running && process->has_status && process->status != 0)
        fprintf(stderr, "%s\n",
                line_format("warning: when it was told to quit, %s", process->ending.message).text);
}

void game_process_stop(GameProcess *process) {
    if (!process->command)
        return;
    if (process->keeper.id && process->shared->has_begun)
        ask_to_quit(process);
    keeper_stop(&process->keeper);
    if (process->shared)
        munmap(process->shared, SHARED_BYTES);
    for (int i = 0; i < GAME_FILES; i++)
        if (process->files[i] >= 0)
            close(process->files[i]);
    text_free(&process->output.text);
    text_free(&process->received);
    *process = (GameProcess){0};
}
