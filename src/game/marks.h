// The game's own drawing over the scene: the drag box, the order marker and the insets' rims. Each
// function adds shapes to the frame's overlay, which shows with or without the HUD.
#pragma once

#include "core/pick/lasso.h"
#include "level/frame.h"

// Marks an order's goal in every view. `left` runs from 1 to 0 over the marker's life.
void marks_add_order(const Frame *frame, Vec3 goal, double left);
// Draws a border round the mirror and the minimap.
void marks_add_rims(const Frame *frame);
// Draws the selection box from `start` to the mouse; in red if it `removes` from the selection.
void marks_add_box(const Frame *frame, ViewName view, Point start, bool removes);
// The same for a lasso. The line that will close it is fainter.
void marks_add_lasso(const Frame *frame, ViewName view, const PointList *path, bool removes);
