#include "preload/window_format.h"

#include "core/base/array.h"
#include "preload/real.h"

enum { CHANNEL_BITS = 8, SDL_DEFAULT_DEPTH_BITS = 16 };
enum { ALPHA, DEPTH, STENCIL };

// SDL_GL_GetAttribute answers only once there is a context, so the requests are noted here.
static int asked_red_bits;
static struct {
    SDL_GLattr attribute;
    int least, asked;
} buffers[] = {[ALPHA] = {SDL_GL_ALPHA_SIZE, CHANNEL_BITS, 0},
               [DEPTH] = {SDL_GL_DEPTH_SIZE, 24, SDL_DEFAULT_DEPTH_BITS},
               [STENCIL] = {SDL_GL_STENCIL_SIZE, 8, 0}};

HOOK int SDL_GL_SetAttribute(SDL_GLattr attribute, int value) {
    if (attribute == SDL_GL_RED_SIZE)
        asked_red_bits = value;
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        if (attribute == buffers[i].attribute)
            buffers[i].asked = value;
    return REAL(SDL_GL_SetAttribute)(attribute, value);
}

static SDL_Window *create(const char *title, SDL_Rect place, Uint32 flags) {
    return REAL(SDL_CreateWindow)(title, place.x, place.y, place.w, place.h, flags);
}

SDL_Window *window_create_in_common_format(const char *title, SDL_Rect place, Uint32 flags) {
    // Deeper colour leaves no room for that much alpha, and deeper depth often none for stencil.
    bool is_special = asked_red_bits > CHANNEL_BITS || buffers[DEPTH].asked > buffers[DEPTH].least;
    for (size_t i = 0; !is_special && i < COUNT_OF(buffers); i++)
        REAL(SDL_GL_SetAttribute)(buffers[i].attribute, MAX(buffers[i].least, buffers[i].asked));
    SDL_Window *window = create(title, place, flags);
    if (window || is_special)
        return window;
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        REAL(SDL_GL_SetAttribute)(buffers[i].attribute, buffers[i].asked);
    return create(title, place, flags);
}
