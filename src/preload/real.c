#include "preload/real.h"

#include "core/base/array.h"

#include <dlfcn.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// The starts of file names. Mesa's drivers are known by their ending instead.
static const char *const SYSTEM_LIBRARIES[] = {
    // SDL, and the C library with its stand-ins
    "libSDL2-2", "libSDL2.so", "libSDL3", "libSDL2_mixer", "libc.so", "libpthread", "ld-linux",
    "libasan", "libtsan", "libjemalloc", "libtcmalloc",
    // Graphics and the desktop
    "libGL.", "libGLX", "libGLES", "libGLdispatch", "libEGL", "libOpenGL", "libgallium", "libglapi",
    "libLLVM", "libgbm", "libdrm", "libvulkan", "libVkLayer", "libnvidia", "libX11", "libXext",
    "libXi.", "libXcursor", "libXrandr", "libXss.", "libXfixes", "libXau.", "libXdmcp", "libxcb",
    "libwayland", "libdecor", "libdbus", "libudev", "libsystemd", "libglib-2", "libfontconfig",
    // Sound
    "libasound", "libpulse", "libpipewire", "libspa-", "libjack.", "libsndio", "libopenal",
    "libfluidsynth", "libportaudio", "libfmod",
    // Cryptography must have true chance, and certificates the true date.
    "libcrypto", "libssl", "libgnutls", "libgcrypt", "libsodium", "libmbedtls", "libmbedcrypto",
    "libnss3", "libnss_", "libcurl"};

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static int match_library(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    const char **prefix_then_path = context;
    if (!starts_with(file_name(object->dlpi_name), *prefix_then_path))
        return 0;
    *prefix_then_path = object->dlpi_name;
    return 1;
}

const char *loaded_library(const char *prefix) {
    return dl_iterate_phdr(match_library, &prefix) ? prefix : NULL;
}

const char *loaded_sdl2(void) {
    const char *path = loaded_library("libSDL2-2");
    return path ? path : loaded_library("libSDL2.so");
}

void *real_function(const char *name) {
    // Before glibc 2.36, dlsym finds an obsolete version of these.
    void *address =
        starts_with(name, "pthread_cond_") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
    if (!address)
        address = dlsym(RTLD_NEXT, name);
    // A plug-in's libraries, as those of a Python module are, lie outside RTLD_NEXT's search.
    const char *path = NULL;
    if (!address)
        path = starts_with(name, "glew") ? loaded_library("libGLEW") : loaded_sdl2();
    void *library = path ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (library)
        address = dlsym(library, name);
    if (!address) {
        fprintf(stderr, "picket: the program called %s, which none of its libraries has\n", name);
        _exit(127);
    }
    return address;
}

static int search_program(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    const char **text = context;
    for (int i = 0; *text && i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
        const void *start = (const void *)(object->dlpi_addr + segment->p_vaddr);
        if (segment->p_type == PT_LOAD && (segment->p_flags & (PF_R | PF_W)) == PF_R &&
            memmem(start, segment->p_filesz, *text, strlen(*text)))
            *text = NULL;
    }
    return 1; // The program is the first object.
}

bool program_holds_text(const char *text) {
    dl_iterate_phdr(search_program, &text);
    return !text;
}

static Owner owner_by_name(const char *name) {
    if (starts_with(name, "libstdc++") || starts_with(name, "libc++"))
        return OWNER_RUNTIME;
    for (size_t i = 0; i < COUNT_OF(SYSTEM_LIBRARIES); i++)
        if (starts_with(name, SYSTEM_LIBRARIES[i]))
            return OWNER_SYSTEM;
    return strstr(name, "_dri.so") ? OWNER_SYSTEM : OWNER_GAME;
}

// One loaded segment of code.
typedef struct {
    uintptr_t start, size;
    Owner owner;
} CodeRange;

// `context` is a CodeRange whose start is the address to look for.
static int find_range(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    CodeRange *range = context;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        if (segment->p_type != PT_LOAD || range->start - start >= segment->p_memsz)
            continue;
        bool is_this_library = (uintptr_t)owner_of - start < segment->p_memsz;
        *range = (CodeRange){start, segment->p_memsz,
                             is_this_library ? OWNER_SYSTEM
                                             : owner_by_name(file_name(object->dlpi_name))};
        return 1;
    }
    return 0;
}

Owner owner_of(const void *address) {
    enum { CACHED_RANGES = 12 };
    static _Thread_local CodeRange cache[CACHED_RANGES];
    static _Thread_local unsigned next;
    for (int i = 0; i < CACHED_RANGES; i++)
        if ((uintptr_t)address - cache[i].start < cache[i].size)
            return cache[i].owner;
    // Code that is in no file was compiled as the game ran.
    CodeRange range = {(uintptr_t)address, 1, OWNER_GAME};
    dl_iterate_phdr(find_range, &range);
    cache[next++ % CACHED_RANGES] = range;
    return range.owner;
}
