// The colours by which a player tells the teams apart.
#pragma once

#include "level/level.h"

// The team's `color`, or else its `outline`, or else one from a fixed list. `team` is as in
// Level.team_of.
Color team_color(const Level *level, uint32_t team);
// Lightens each ring that has its team's `outline` colour and would be lost against a hull of
// nearly that colour.
void team_colors_lighten_rings(Level *level);
