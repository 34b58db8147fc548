// The player's orders, from the right button and the stop key to units on the move. Zeroed, none
// has been given.
#pragma once

#include "game/camera_input.h"
#include "walk/agents.h"
#include "walk/movers.h"

enum { MARKER_TICKS = 40 };
// How far a right-drag must go to draw a line. A hurried click slips by more than a box allows for.
enum { LINE_POINTS = 12 };

typedef struct {
    Movers straight;
    Agents routed;
    // The right button, while it is down on the ground.
    bool is_aiming, is_line;
    Point pressed;
    Vec3 anchor;
    // The last order that was taken.
    unsigned count;
    Order last;
    int marker_ticks;    // left to show
    const char *refusal; // why nobody took one; for the game's host to say and clear
    bool lacks_memory;
} Commands;

// What orders are given in.
typedef struct {
    Viewer viewer;
    Level *level;
    const Picker *picker; // up to date
    bool queues;          // Shift is held
} Field;

void commands_press(Commands *commands, const Field *field, Point point);
void commands_move(Commands *commands, Point point);
void commands_release(Commands *commands, const Field *field, Point point);
void commands_stop(Commands *commands, const Field *field);
// Of the picker it uses only the meshes, so that need not be up to date.
void commands_tick(Commands *commands, Level *level, const Picker *picker);
void commands_free(Commands *commands);

static inline bool commands_are_under_way(const Commands *commands) {
    return commands->straight.list.count || commands->routed.list.count;
}

// One of the units on the move, or NO_SLOT.
static inline Slot commands_any_walker(const Commands *commands) {
    return commands->routed.list.count     ? commands->routed.list.items[0].slot
           : commands->straight.list.count ? commands->straight.list.items[0].slot
                                           : NO_SLOT;
}
