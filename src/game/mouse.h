// The mouse: its place, its buttons and the window's edges. A zeroed Pointer is outside the window.
#pragma once

#include "game/pointer_capture.h"

typedef struct {
    Point point;
    bool inside;
    bool buttons[BUTTON_COUNT];
    PointerCapture capture;
} Pointer;

void mouse_move(Pointer *mouse, const GestureContext *context, Point point);
// Returns whether the press counts: it is a new one, and over the window.
bool mouse_down(Pointer *mouse, const GestureContext *context, Button button);
void mouse_up(Pointer *mouse, const GestureContext *context, Button button);
void mouse_wheel(const Pointer *mouse, const WindowCamera *window_camera, double steps);
CameraAxes mouse_edge_scroll(const Pointer *mouse, WindowSize size);
