// What the HUD's panels say, however they are laid out.
#pragma once

#include "hud/key_label.h"
#include "hud/panel.h"
#include "level/frame.h"

#define DOT "  \xC2\xB7  "
#define TIMES " \xC3\x97 "

typedef struct {
    char text[24];
} Count;

// With commas between the thousands.
Count count_text(size_t count);
// Of the few that are selected, in scene order.
void panel_text_names(const Level *level, Text *names);
// That of the first of the selected. False if it plays none.
bool panel_text_clip(const Level *level, char text[LABEL_BYTES]);
// What a click or the box would take. False if that is nothing.
bool panel_text_pointed(const Frame *frame, char text[LABEL_BYTES]);
// These two give the longest form that fits a panel of that width. The first may find none.
bool panel_text_modes(TextPainter *painter, const Settings *settings, int max_width,
                      char text[LABEL_BYTES]);
void panel_text_hint(TextPainter *painter, const Frame *frame, KeyNames names, int max_width,
                     char text[LABEL_BYTES]);
void panel_text_legend(PanelLine lines[LEGEND_ROWS]);
