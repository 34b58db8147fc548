// The signs on the minimap: dots for the teams and the selected, and the footprint of the main
// view.
#pragma once

#include "level/frame.h"

// Adds them to the frame's overlay, if the minimap shows.
void map_marks_add(const Frame *frame);
