// The one input event type. A window and a script both produce it; only the game consumes it.
#pragma once

#include "core/scene/point.h"
#include "input/keys.h"

enum { TICKS_PER_SECOND = 60, MAX_FINGERS = 10 };

typedef struct {
    int width, height; // points; zero when minimised
    double scale;      // pixels per point
} WindowSize;

typedef enum { BUTTON_LEFT, BUTTON_MIDDLE, BUTTON_RIGHT, BUTTON_COUNT } Button;

typedef enum {
    EVENT_MOVE,
    EVENT_BUTTON_DOWN,
    EVENT_BUTTON_UP,
    EVENT_WHEEL,
    EVENT_KEY_DOWN,
    EVENT_KEY_UP,
    EVENT_TOUCH_DOWN,
    EVENT_TOUCH_MOVE,
    EVENT_TOUCH_UP,
    EVENT_RESIZE,
    EVENT_BLUR,
    EVENT_FOCUS,
    EVENT_LEAVE
} EventType;

typedef struct {
    EventType type;
    Button button;
    Key key;
    int finger;
    Point point; // moves and touches; buttons and the wheel act where the pointer last moved
    double steps;
    WindowSize size;
} Event;

static inline int window_pixel_width(WindowSize size) {
    return (int)lround(size.width * size.scale);
}

static inline int window_pixel_height(WindowSize size) {
    return (int)lround(size.height * size.scale);
}

static inline bool window_is_empty(WindowSize size) {
    return window_pixel_width(size) < 1 || window_pixel_height(size) < 1;
}
