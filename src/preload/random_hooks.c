// Makes the system's sources of chance repeat: getrandom and its kin, /dev/urandom, and C++'s
// std::random_device. All give the game one fixed stream. Seeds from the date repeat already.
#include "preload/clock.h"
#include "preload/random.h"
#include "preload/real.h"

#include <SDL.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>

// What stands in for a random device ends after this many bytes.
enum { DEVICE_BYTES = 1 << 20 };

// The code that sees the game's clock gets its chance too.
static bool is_game(const void *caller) {
    return clock_is_virtual_for(caller);
}

HOOK ssize_t getrandom(void *bytes, size_t length, unsigned flags) {
    return is_game(CALLER) ? random_fill(bytes, length) : REAL(getrandom)(bytes, length, flags);
}

HOOK int getentropy(void *bytes, size_t length) {
    if (!is_game(CALLER))
        return REAL(getentropy)(bytes, length);
    random_fill(bytes, length);
    return 0;
}

// Older C libraries do not declare these three.
// NOLINTBEGIN(readability-redundant-declaration)
uint32_t arc4random(void);
uint32_t arc4random_uniform(uint32_t bound);
void arc4random_buf(void *bytes, size_t length);
// NOLINTEND(readability-redundant-declaration)

HOOK uint32_t arc4random(void) {
    return is_game(CALLER) ? (uint32_t)random_next() : REAL(arc4random)();
}

HOOK uint32_t arc4random_uniform(uint32_t bound) {
    return is_game(CALLER) && bound ? (uint32_t)(random_next() % bound)
                                    : REAL(arc4random_uniform)(bound);
}

HOOK void arc4random_buf(void *bytes, size_t length) {
    if (is_game(CALLER))
        random_fill(bytes, length);
    else
        REAL(arc4random_buf)(bytes, length);
}

// std::random_device's draw, in GNU's C++ library and in LLVM's. It would use the processor's own
// generator, which no other hook sees. A program that is not driven gets the system's chance.
static unsigned draw_for_device(const void *caller) {
    unsigned bits = 0;
    if (is_game(caller))
        return (unsigned)random_next();
    if (REAL(getentropy)(&bits, sizeof bits) != 0)
        abort();
    return bits;
}

unsigned gnu_random_device(void *device) __asm__("_ZNSt13random_device9_M_getvalEv");
unsigned llvm_random_device(void *device) __asm__("_ZNSt3__113random_deviceclEv");

HOOK unsigned gnu_random_device(void *device) {
    (void)device;
    return draw_for_device(CALLER);
}

HOOK unsigned llvm_random_device(void *device) {
    (void)device;
    return draw_for_device(CALLER);
}

static bool is_games_device(const char *path, const void *caller) {
    return path && (strcmp(path, "/dev/urandom") == 0 || strcmp(path, "/dev/random") == 0) &&
           is_game(caller);
}

// Returns a file in memory that holds the next part of the stream, or -1.
static int open_device(void) {
    int file = memfd_create("random", MFD_CLOEXEC);
    void *bytes = file >= 0 && ftruncate(file, DEVICE_BYTES) == 0
                      ? mmap(NULL, DEVICE_BYTES, PROT_WRITE, MAP_SHARED, file, 0)
                      : MAP_FAILED;
    if (bytes != MAP_FAILED) {
        random_fill(bytes, DEVICE_BYTES);
        munmap(bytes, DEVICE_BYTES);
    }
    return file;
}

#define OPEN_HOOK(name)                                                                            \
    HOOK int name(const char *path, int flags, ...) {                                              \
        va_list list;                                                                              \
        va_start(list, flags);                                                                     \
        bool has_mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                       \
        mode_t mode = has_mode ? va_arg(list, mode_t) : 0;                                         \
        va_end(list);                                                                              \
        return is_games_device(path, CALLER) ? open_device() : REAL(name)(path, flags, mode);      \
    }
OPEN_HOOK(open)
OPEN_HOOK(open64)

HOOK FILE *fopen(const char *restrict path, const char *restrict mode) {
    return is_games_device(path, CALLER) ? fdopen(open_device(), mode) : REAL(fopen)(path, mode);
}

HOOK FILE *fopen64(const char *restrict path, const char *restrict mode) {
    return is_games_device(path, CALLER) ? fdopen(open_device(), mode) : REAL(fopen64)(path, mode);
}

HOOK SDL_RWops *SDL_RWFromFile(const char *path, const char *mode) {
    return is_games_device(path, CALLER) ? REAL(SDL_RWFromFP)(fdopen(open_device(), "r"), SDL_TRUE)
                                         : REAL(SDL_RWFromFile)(path, mode);
}
