// Recognises one click, drag or key press in a stretch of a game's recorded input, and writes it as
// a line. A zeroed GameGesture has seen no input.
#pragma once

#include "replay/run/driver.h"

enum { MAX_TARGET_NAME = 200 };

// What a point of the window stood for when the pointer was there.
typedef struct {
    Point point;
    char name[MAX_TARGET_NAME + 1]; // of a selectable entity, or empty
    bool has_place;
    Vec3 place;
    double step; // the coarsest rounding of the place that stays on the point
} Aim;

typedef struct {
    Event press;   // the stretch's first event
    int presses;   // 2 for a double-click
    bool is_other; // the stretch has more in it than one gesture
    bool has_text;
    Aim from, to;
    unsigned modifiers;
    uint64_t start_tick, end_tick;
} GameGesture;

// Takes an event of the stretch, other than a move or a modifier, before the game is sent it.
void game_gesture_note(GameGesture *gesture, Driver driver, const Event *event, Point pointer);
// Returns whether a press, at this tick, would turn a finished click into a double-click.
bool game_gesture_is_repeated(const GameGesture *gesture, Driver driver, const Event *event,
                              Point pointer);
// Appends the gesture's line, or nothing if the stretch is none. Input that had no effect on the
// world was probably meant for a menu, so it keeps its points, and text keeps its events.
void game_gesture_write(const GameGesture *gesture, bool had_effect, Text *line);
