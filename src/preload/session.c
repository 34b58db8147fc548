#include "preload/session.h"

#include "preload/real.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

// The numbers of CHANNEL_VARIABLE.
enum { FIELD_PROTOCOL, FIELD_PICKET, FIELD_REQUESTS, FIELD_REPLIES, FIELD_MEMORY, FIELD_COUNT };

static long fields[FIELD_COUNT];
static Shared *shared;
static atomic_bool is_driven;
static int requests = -1, replies = -1;

static int open_in_picket(int field, int mode) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/fd/%ld", fields[FIELD_PICKET], fields[field]);
    return open(path, mode | O_CLOEXEC);
}

static void map_shared(char *variable) {
    for (int i = 0; i < FIELD_COUNT; i++)
        fields[i] = strtol(variable, &variable, 10);
    if (fields[FIELD_PROTOCOL] != PROTOCOL_VERSION) {
        fputs("picket: " PRELOAD_FILE " is from another release than the program\n", stderr);
        _exit(127);
    }
    int memory = open_in_picket(FIELD_MEMORY, O_RDWR);
    if (memory < 0)
        return;
    void *mapped = mmap(NULL, SHARED_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    shared = mapped == MAP_FAILED ? NULL : mapped;
    close(memory);
}

// The id stays the same if the game replaces itself with exec.
static bool may_be_the_game(void) {
    return shared && (!shared->game || shared->game == getpid());
}

static void refuse_other_libraries(void) {
    if (loaded_library("libSDL-1.2"))
        session_refuse("it uses SDL 1.2, and Picket drives SDL2");
    if (loaded_library("libSDL3.") && !loaded_sdl2())
        session_refuse("it uses SDL3, and Picket drives SDL2");
}

static void consider_driving(void) {
    if (!may_be_the_game())
        return;
    refuse_other_libraries();
    if (!loaded_sdl2())
        return;
    shared->has_sdl2 = is_driven = true;
    // What was printed just before a crash must not be lost in a buffer.
    setvbuf(stdout, NULL, _IONBF, 0);
}

static void after_fork(void) {
    is_driven = is_driven && may_be_the_game();
}

// The game's own libraries are initialised before this one, and may read the clock or seed a
// generator then. So this also runs on first use, as soon as there is an environment to read.
__attribute__((constructor)) static void start_session(void) {
    static atomic_bool has_started;
    if (has_started || !environ || atomic_exchange(&has_started, true))
        return;
    char *variable = getenv(CHANNEL_VARIABLE);
    if (variable)
        map_shared(variable);
    if (!may_be_the_game())
        return;
    // A library that is linked statically is known by one of its error messages.
    if (program_holds_text("Video subsystem has not been initialized"))
        session_refuse("SDL is linked into it statically, so its calls cannot be reached; make a "
                       "build that links libSDL2.so");
    if (!loaded_sdl2() &&
        (loaded_library("libglfw") || program_holds_text("The GLFW library is not initialized")))
        session_refuse("it uses GLFW, and Picket drives SDL2");
    pthread_atfork(NULL, NULL, after_fork);
    consider_driving();
}

bool session_is_driven(void) {
    start_session();
    return is_driven;
}

bool session_drives_sdl(void) {
    if (!session_is_driven())
        consider_driving();
    return is_driven;
}

void session_claim(void) {
    atomic_compare_exchange_strong(&shared->game, &(int){0}, getpid());
    is_driven = may_be_the_game();
    if (!is_driven || requests >= 0)
        return;
    requests = open_in_picket(FIELD_REQUESTS, O_RDONLY);
    replies = open_in_picket(FIELD_REPLIES, O_WRONLY);
    if (requests < 0 || replies < 0)
        session_refuse("it cannot open its channel to Picket through /proc");
}

Shared *session_shared(void) {
    return shared;
}

void session_refuse(const char *cause) {
    snprintf(shared->refusal, sizeof shared->refusal, "%s", cause);
    _exit(127);
}

static void check_transfer(ssize_t count) {
    if (count == 0 || (count < 0 && errno != EINTR))
        session_refuse("it closed its channel to Picket");
}

static void write_all(const void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        ssize_t count = write(replies, (const char *)bytes + done, length - done);
        check_transfer(count);
        done += count > 0 ? (size_t)count : 0;
    }
}

static void read_all(void *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        ssize_t count = read(requests, (char *)bytes + done, length - done);
        check_transfer(count);
        done += count > 0 ? (size_t)count : 0;
    }
}

void session_send(Message message, const char *text) {
    write_all(&message, sizeof message);
    write_all(text, message.length);
}

Message session_receive(char text[MAX_REQUEST_TEXT + 1]) {
    Message message;
    read_all(&message, sizeof message);
    read_all(text, message.length);
    text[message.length] = '\0';
    return message;
}
