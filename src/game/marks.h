// The game's own drawing over the scene: the drag box, the order marker, and the insets' rims and
// signs. It shows whether or not the HUD does.
#pragma once

#include "level/frame.h"

// Each adds to the frame's overlay.
// On the minimap: the selected, and the ground that the main view shows.
void marks_add_map(const Frame *frame);
// `left` runs from 1 to 0 as the marker fades.
void marks_add_order(const Frame *frame, Vec3 goal, double left);
void marks_add_rims(const Frame *frame);
// From `start` to the pointer.
void marks_add_box(const Frame *frame, ViewName view, Point start, bool removes);
