// A press on the scene, by the left button or a finger: what it would take, and what it does.
#pragma once

#include "game/game.h"

// Picks the entity now; it takes effect at the release. On the minimap, the camera moves at once.
Press press_begin(Game *game, Point point);
// Far enough from its start, a click becomes a box for good.
void press_move(Game *game, Press *press, Point point);
void press_release(Game *game, const Press *press, Point point);

// The entity that a click would take now, or NO_SLOT.
Slot press_hovered(Game *game);
// All that a click, or the box being dragged, would take now. Valid until the game's next call.
const SlotList *press_preview(Game *game);
