// Touch gestures: a tap is a click, one finger drags the ground, and two pinch to zoom. A zeroed
// Touches has no finger down. An `id` names one finger from its touch to its lift.
#pragma once

#include "game/pointer_capture.h"

typedef struct {
    int id;
    Point point;
} Finger;

typedef struct {
    Finger fingers[MAX_FINGERS];
    int count;
    PointerCapture capture; // of a lone finger; here PRESS_BOX means a drag of the camera
} Touches;

void touch_down(Touches *touches, const GestureContext *context, int id, Point point);
void touch_move(Touches *touches, const GestureContext *context, int id, Point point);
void touch_up(Touches *touches, const GestureContext *context, int id, Point point);
