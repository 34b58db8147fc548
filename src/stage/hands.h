// A script's pointer, fingers and keys, drawn for someone who watches it.
#pragma once

#include "scene/frame.h"
#include "stage/pen.h"

void hands_add(Pen *pen, const Frame *frame, bool has_font);
