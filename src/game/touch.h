// Fingers: a tap is a click, one finger drags the ground, and two pinch. Zeroed, none is down.
#pragma once

#include "game/pointer_capture.h"

typedef struct {
    int id;
    Point point;
} Finger;

typedef struct {
    Finger fingers[MAX_FINGERS];
    int count;
    PointerCapture capture; // of a lone finger; PRESS_BOX stands for a drag
} Touches;

void touch_down(Touches *touches, const GestureContext *context, int id, Point point);
void touch_move(Touches *touches, const GestureContext *context, int id, Point point);
void touch_up(Touches *touches, const GestureContext *context, int id, Point point);
