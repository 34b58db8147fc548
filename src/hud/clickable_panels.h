// The panels and chips that take clicks, each in the rectangle that the frame gives it.
#pragma once

#include "hud/panel_text.h"

// `names` is scratch. Returns the top of the rows at the bottom.
int clickable_panels_add(TextPainter *painter, const Frame *frame, KeyNames key_names, Text *names);
