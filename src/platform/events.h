// Translates SDL's events into Picket's. A zeroed EventReader is ready.
#pragma once

#include "platform/window.h"

enum { READER_SCANCODES = 256, READER_FINGERS = 10 };

typedef struct {
    Metrics metrics;                 // the window's, as last reported
    Key sent[READER_SCANCODES];      // by scancode: the Key that a held key was reported as
    int64_t fingers[READER_FINGERS]; // SDL's id for each finger, by its number minus one
    bool finger_is_down[READER_FINGERS];
} EventReader;

// The result of translating one SDL event: up to two of Picket's, and any requests to the loop.
typedef struct {
    Event events[2];
    int count;
    bool quit, exposed; // `exposed` means that the window needs redrawing
    char *dropped;      // the path of a dropped file, for the caller to free; or NULL
} TranslatedEvent;

union SDL_Event;
TranslatedEvent events_translate(EventReader *reader, const union SDL_Event *event);
// Waits up to `seconds` for an SDL event, or for ever if that is negative, and translates it.
// Returns false, leaving *translated as it was, if none came.
bool events_next(EventReader *reader, Window *window, double seconds, TranslatedEvent *translated);
// Adds a resize event to *translated if the window's size or scale has changed since it was last
// reported.
void events_check_size(EventReader *reader, const Window *window, TranslatedEvent *translated);
bool events_ctrl_is_down(const EventReader *reader);
// Keeps the window responsive during other work. Events stay queued for events_next.
void events_pump(void);
