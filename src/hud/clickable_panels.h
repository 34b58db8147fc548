// Draws the HUD's panels and chips that take clicks, each in the rectangle that the frame gives it.
// A chip is a small button for a control group, or for one kind in the selection.
#pragma once

#include "hud/panel_text.h"

// Adds the panels to the overlay. `names` is scratch. Returns the y, in pixels, above which the
// hint and the group chips leave the window free.
int clickable_panels_add(TextPainter *painter, const Frame *frame, KeyNames key_names, Text *names);
