// The mouse: its place, its buttons and the window's edges. A zeroed Pointer is outside the window.
#pragma once

#include "game/pointer_capture.h"

typedef struct {
    Point point;
    bool inside;
    bool buttons[BUTTON_COUNT];
    PointerCapture capture;
} Pointer;

void pointer_move(Pointer *pointer, const PointerContext *reach, Point point);
// Returns whether the press counts: it is a new one, and over the window.
bool pointer_down(Pointer *pointer, const PointerContext *reach, Button button);
void pointer_up(Pointer *pointer, const PointerContext *reach, Button button);
void pointer_wheel(const Pointer *pointer, const CameraInput *camera_input, double steps);
CameraAxes pointer_edge_scroll(const Pointer *pointer, WindowSize size);
