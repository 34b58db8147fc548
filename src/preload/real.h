// Function interposition. This library is loaded first, so the game's calls reach its hooks, which
// have the names of SDL's and the C library's functions. REAL finds the function that a hook hides.
#pragma once

#include <stdbool.h>

#define HOOK __attribute__((visibility("default")))
// The address that the current hook will return to.
#define CALLER __builtin_return_address(0)

// Evaluates to the real function. Every call of SDL in this library goes through it, hooked or not,
// because the library is also loaded into programs that have no SDL.
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic real_address;                                                         \
        if (!real_address)                                                                         \
            real_address = real_function(#name);                                                   \
        (__typeof__(name) *)(void *)real_address;                                                  \
    })

// Ends the program, with a message, if there is no such function.
void *real_function(const char *name);
// Returns the path of a loaded library whose file name begins with `prefix`, or NULL.
const char *loaded_library(const char *prefix);
const char *loaded_sdl2(void);
// Returns whether the program's own file holds this text among its constants.
bool program_holds_text(const char *text);

// Whose code an address lies in.
typedef enum {
    OWNER_GAME,
    OWNER_RUNTIME, // the C++ library, which works for whoever calls it
    OWNER_SYSTEM   // SDL, the graphics and sound drivers, and the like, which need real time
} Owner;

Owner owner_of(const void *address);
