// Draws the help panel, whose keys come from the action table and the bindings in force.
#pragma once

#include "hud/key_label.h"
#include "hud/text_painter.h"
#include "level/frame.h"

void help_add(TextPainter *painter, const Frame *frame, KeyNames names);
