#include "preload/window_format.h"

#include "preload/real.h"

enum { CHANNEL_BITS = 8 };

// SDL_GL_GetAttribute answers only once there is a context, so the requests are noted here.
static int asked_red_bits, asked_alpha_bits;

HOOK int SDL_GL_SetAttribute(SDL_GLattr attribute, int value) {
    if (attribute == SDL_GL_RED_SIZE)
        asked_red_bits = value;
    if (attribute == SDL_GL_ALPHA_SIZE)
        asked_alpha_bits = value;
    return REAL(SDL_GL_SetAttribute)(attribute, value);
}

static SDL_Window *create(const char *title, SDL_Rect place, Uint32 flags) {
    return REAL(SDL_CreateWindow)(title, place.x, place.y, place.w, place.h, flags);
}

SDL_Window *window_create_with_alpha(const char *title, SDL_Rect place, Uint32 flags) {
    // Deeper colour leaves no room for that much alpha.
    if (asked_red_bits > CHANNEL_BITS || asked_alpha_bits >= CHANNEL_BITS)
        return create(title, place, flags);
    REAL(SDL_GL_SetAttribute)(SDL_GL_ALPHA_SIZE, CHANNEL_BITS);
    SDL_Window *window = create(title, place, flags);
    if (window)
        return window;
    REAL(SDL_GL_SetAttribute)(SDL_GL_ALPHA_SIZE, asked_alpha_bits);
    return create(title, place, flags);
}
