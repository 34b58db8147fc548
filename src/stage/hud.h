// The text over the game: the selection, the groups, the modes, a hint, notices and the help. A
// zeroed Hud is ready.
#pragma once

#include "game/game.h"
#include "platform/window.h"
#include "stage/pen.h"

typedef struct {
    char text[sizeof(Line)];
    bool is_problem;
    uint64_t until; // the tick when it goes
    bool has_bar;
    double progress; // for the bar, from 0 to 1
} Notice;

typedef struct {
    const Game *game;
    const Layout *layout;
    const Window *window;
    const Notice *notice;
    Slot hovered;
    size_t previewed;
} HudInput;

typedef struct {
    Pen pen;
    Text summary; // of the selection, kept until that changes
    uint64_t summary_version;
    bool shows_input; // the pointer and the keys, for someone who watches a replay
} Hud;

void hud_add(Hud *hud, const HudInput *input, Overlay *overlay);
void hud_forget_scene(Hud *hud);
void hud_free(Hud *hud);

// Its larger parts.
void hud_add_help(Pen *pen, const HudInput *input);
void hud_add_input(Pen *pen, const HudInput *input, bool has_font);
// The first chord of an action, as the keyboard shows it; empty if it has none.
void hud_key_label(const HudInput *input, Action action, char *label, size_t size);

static inline Rect hud_frame(const HudInput *input) {
    return input->layout->views[VIEW_MAIN].region.rect;
}
