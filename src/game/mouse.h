// The mouse: its position and buttons, middle-button drags, the wheel and edge scrolling. The left
// button is passed on to a PointerCapture; the right is left to player_orders.h.
#pragma once

#include "game/pointer_capture.h"

// The mouse's state. Zeroed, it is outside the window with no button down.
typedef struct {
    Point point;
    bool inside; // it has moved since it last left the window
    bool buttons[BUTTON_COUNT];
    PointerCapture capture; // of the left button
} Mouse;

void mouse_move(Mouse *mouse, const GestureContext *context, Point point);
// Returns whether the press counts: the button was up, and the mouse is over the window.
bool mouse_down(Mouse *mouse, const GestureContext *context, Button button);
void mouse_up(Mouse *mouse, const GestureContext *context, Button button);
// Zooms towards the mouse, or straight ahead if that is outside the window.
void mouse_wheel(const Mouse *mouse, const WindowCamera *window_camera, double steps);
// The camera movement that the mouse asks for by being near an edge of the window.
CameraAxes mouse_edge_scroll(const Mouse *mouse, WindowSize size);
