// SDL's events as Picket's. A zeroed EventReader is ready.
#pragma once

#include "platform/window.h"

enum { READER_SCANCODES = 256, READER_FINGERS = 10 };

typedef struct {
    Metrics metrics;
    Key sent[READER_SCANCODES]; // what each key that is down was sent as
    int64_t fingers[READER_FINGERS];
    bool finger_is_down[READER_FINGERS];
} EventReader;

// What one of SDL's events comes to.
typedef struct {
    Event events[2];
    int count;
    bool quit, exposed;
    char *dropped; // a path, for the caller to free
} Arrival;

union SDL_Event;
Arrival events_translate(EventReader *reader, const union SDL_Event *event);
// Waits up to `seconds` for one, or for ever if that is negative. False if none came.
bool events_next(EventReader *reader, Window *window, double seconds, Arrival *arrival);
// Adds a resize if the window's size or scale is not the one last told.
void events_check_size(EventReader *reader, const Window *window, Arrival *arrival);
bool events_ctrl_is_down(const EventReader *reader);
// Keeps the window alive during other work; events wait their turn.
void events_pump(void);
