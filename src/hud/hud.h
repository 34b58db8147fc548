// The text over the game: the selection, the groups, the modes, a hint, notices and the help. A
// zeroed Hud is ready.
#pragma once

#include "hud/key_label.h"
#include "hud/text_painter.h"
#include "level/frame.h"

typedef struct {
    char text[sizeof(Line)];
    bool is_problem;
    uint64_t until; // the tick when it goes
    bool has_bar;
    double progress; // for the bar, from 0 to 1
} Notice;

typedef struct {
    const Frame *frame;
    const Notice *notice;
    bool shows_input; // for someone who watches a replay
    Typesetter typesetter;
    KeyNames key_names;
} HudInput;

typedef struct {
    TextPainter painter;
    Text summary; // of the selection, kept until that changes
    uint64_t summary_version;
} Hud;

// If not, there is no need to find a font.
bool hud_has_anything(const Frame *frame, bool shows_input);
// Adds to the frame's overlay.
void hud_add(Hud *hud, const HudInput *input);
void hud_forget_scene(Hud *hud);
void hud_free(Hud *hud);
