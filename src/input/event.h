// The input event. The window and scripts both produce events of this one type, and only the game
// consumes them. A "point" is a logical pixel: WindowSize.scale device pixels.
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
    EVENT_BLUR, // the window lost the keyboard focus
    EVENT_FOCUS,
    EVENT_LEAVE // the pointer left the window
} EventType;

// Each type of event uses only the fields that suit it.
typedef struct {
    EventType type;
    Button button;
    Key key;
    int finger;      // a touch's id
    Point point;     // moves and touches; buttons and the wheel act where the pointer last moved
    double steps;    // of the wheel
    WindowSize size; // EVENT_RESIZE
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
