// Units on the move. They walk in straight lines, through whatever is in the way, and turn their
// local +Z, glTF's front, the way they go. There they all turn to face one way. A zeroed Movers has
// none.
#pragma once

#include "core/pick/picker.h"
#include "walk/raised_ground.h"

typedef struct {
    Slot slot;
    Transform facing; // as it stood when ordered; turning starts from this, so errors never add up
    Vec3 position, goal;
    float turned, turn,
        final_turn;       // radians: so far, to face the way, and to face with the formation
    bool keeps_to_ground; // it stays on raised ground for as long as any is under it
} Mover;

typedef struct {
    ARRAY(Mover) list; // in slot order
    SlotList arrived;  // those that came to rest in the last tick; it has room for all
    RaisedGround raised_ground;
} Movers;

// Sends the selected units that can move to a formation around `goal`, in place of their old
// orders, and counts them. Fails only for want of memory, and then changes nothing.
bool movers_give(Movers *movers, Level *level, const Picker *picker, Vec3 goal, size_t *count);
// The selected units that can move are to walk in some other way. What rests on them comes down.
bool movers_dismiss(Movers *movers, const Level *level, const Picker *picker);
// Ends the walks of the selected where they are, and counts them.
size_t movers_stop(Movers *movers, Level *level);
void movers_tick(Movers *movers, Level *level);
void movers_free(Movers *movers);
