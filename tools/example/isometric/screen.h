// Draws the village with SDL_Renderer, and libpicket's overlay on top of it.
#pragma once

#include "village.h"

#include <SDL.h>

typedef struct {
    SDL_Renderer *renderer;
    SDL_Texture *sheet, *outlines;
    PicketOverlay *overlay;
} Screen;

// Returns false if SDL fails.
bool screen_open(Screen *screen, SDL_Window *window, PicketWorld *world,
                 const uint8_t *sheet_pixels);
void screen_draw(const Screen *screen, const Village *village, const PicketPreview *preview);
void screen_close(const Screen *screen);
