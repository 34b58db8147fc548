// The colours by which a player tells the teams apart.
#pragma once

#include "level/level.h"

// The team's `color`, or else its `outline`, or else one from a fixed list. `team` is as in
// Level.team_of.
Color team_color(const Level *level, uint32_t team);
