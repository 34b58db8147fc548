// The HUD is the text over the game: the selection, the groups, the modes, a hint, notices and the
// help. It adds marks to the frame's overlay, and makes no OpenGL calls. A zeroed Hud is ready.
#pragma once

#include "hud/key_label.h"
#include "hud/text_painter.h"
#include "level/frame.h"

// A message that shows for a while near the bottom of the window.
typedef struct {
    char text[sizeof(Line)];
    bool is_problem; // shown on red
    uint64_t until;  // the tick at which it disappears
    bool has_bar;
    double progress; // for the bar, from 0 to 1
} Notice;

typedef struct {
    const Frame *frame;
    const Notice *notice;
    bool shows_input; // draws a script's input, for someone who watches a replay
    Typesetter typesetter;
    KeyNames key_names;
} HudInput;

typedef struct {
    TextPainter painter;
    Text summary;             // of the selection, kept until that changes
    uint64_t summary_version; // the scene's selection_version when `summary` was made
} Hud;

// Returns whether the HUD would draw anything. If not, the caller need not load a font.
bool hud_has_anything(const Frame *frame, bool shows_input);
// Adds the HUD to the frame's overlay. Without a font, only a script's pointer and fingers show.
void hud_add(Hud *hud, const HudInput *input);
// Drops the cached summary. Call it before drawing a different scene.
void hud_forget_scene(Hud *hud);
void hud_free(Hud *hud);
