// Draws the selected units' waypoints and formation lines as marks on the ground, in the frame's
// overlay.
#pragma once

#include "game/player_orders.h"
#include "level/frame.h"

// Draws the orders that the selected units are following, each once. A lone order to a point has
// no trail.
void trails_add(const Frame *frame, const PlayerOrders *orders);
// Draws a formation line between two world-space points, such as one that is still being dragged.
void trails_add_line(const Frame *frame, const Vec3 ends[2]);
