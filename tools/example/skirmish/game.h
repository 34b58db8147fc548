// The skirmish's selecting, orders and frame, whatever gives it a window: SDL2 or a browser.
#pragma once

#include "army.h"

typedef struct {
    Shape shapes[SHAPES];
    Renderer renderer;
    Army army;
    PicketSelector *selector;
    PicketOutliner *outliner;
    unsigned modifiers;
    int x, y;       // the pointer
    double seconds; // of the last frame
} Game;

// It is zeroed, and a context is current. The caller then makes its outliner.
void game_start(Game *game);
void game_end(const Game *game);
void game_point(Game *game, PicketPointerAction action, int x, int y, double seconds);
void game_order(Game *game, int x, int y);
void game_use_group(const Game *game, int group, double seconds);
// Returns how many are selected.
size_t game_frame(Game *game, int width, int height, double seconds);
