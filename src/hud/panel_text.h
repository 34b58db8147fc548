// Composes the text of the HUD's panels, for both of their layouts.
#pragma once

#include "hud/key_label.h"
#include "hud/panel.h"
#include "level/frame.h"

#define DOT "  \xC2\xB7  "
#define TIMES " \xC3\x97 "

typedef struct {
    char text[24];
} CountText;

// Formats a number with commas between the thousands.
CountText count_text(size_t count);
// Appends the selected units' names in slot order. It takes cubic time, so it is only for a few.
void panel_text_names(const Level *level, Text *names);
// Describes the animation clip of the selected unit with the lowest slot. Returns false, and writes
// nothing, if there is no such unit or it plays no clip.
bool panel_text_clip(const Level *level, char text[LABEL_BYTES]);
// Describes what a click or the drag box would select. Returns false if that is nothing.
bool panel_text_pointed(const Frame *frame, char text[LABEL_BYTES]);
// Writes the outline, click and camera modes, in the longest form that fits a panel of `max_width`
// pixels. If none fits, writes the shortest and returns false.
bool panel_text_modes(TextPainter *painter, const Settings *settings, int max_width,
                      char text[LABEL_BYTES]);
// Writes the hint about the controls, in the longest form that fits, or else the shortest.
void panel_text_hint(TextPainter *painter, const Frame *frame, KeyNames names, int max_width,
                     char text[LABEL_BYTES]);
// Fills in the legend for the stencil view's colours.
void panel_text_legend(PanelLine lines[LEGEND_ROWS]);
