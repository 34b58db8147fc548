// Draws a script's pointer, fingers and held keys, for someone who watches it.
#pragma once

#include "hud/text_painter.h"
#include "level/frame.h"

void input_display_add(TextPainter *painter, const Frame *frame, bool has_font);
