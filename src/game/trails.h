// The selected units' waypoints and lines, as marks on the ground.
#pragma once

#include "game/player_orders.h"
#include "level/frame.h"

void trails_add(const Frame *frame, const Agents *agents);
// A line that is still being dragged.
void trails_add_line(const Frame *frame, const Vec3 ends[2]);
