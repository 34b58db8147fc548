#include "replay/run/watch.h"

#include <stdio.h>

#define MOMENT_SECONDS 0.15
#define GAME_POLL_SECONDS 0.02
// When drawing cannot keep up, frames are skipped. Beyond this lag, playback slows instead.
#define MAX_LAG_SECONDS 0.25

bool watcher_open(Watcher *watcher, Error *error) {
    Stage *stage = watcher->stage;
    if (stage->display.is_open)
        return true;
    WindowSize size = watcher->shown_size = stage->game.input.size;
    if (!display_open(&stage->display, size.width, size.height, 0, error))
        return false;
    window_set_title(&stage->display.window, "Picket replay: Space pauses, period steps");
    return true;
}

// The pointer and the keys are drawn only here, so they never get into the script's own frames.
static bool show(Watcher *watcher, const char *message, bool is_problem, Error *error) {
    Stage *stage = watcher->stage;
    WindowSize size = stage->game.input.size;
    if (watcher->read_game_key || window_is_empty(size))
        return true;
    if (size.width != watcher->shown_size.width || size.height != watcher->shown_size.height)
        window_resize(&stage->display.window, size.width, size.height);
    watcher->shown_size = size;
    Notice notice = {.is_problem = is_problem, .until = UINT64_MAX};
    snprintf(notice.text, sizeof notice.text, "%s", message ? message : "");
    Frame frame = game_describe(&stage->game, NULL);
    Settings settings = *frame.settings;
    if (stage->display.renderer.gpu.is_software)
        settings.msaa = 0; // as in play
    frame.settings = &settings;
    bool drawn =
        display_draw(&stage->display, &frame, message ? &notice : &stage->notice, true, error);
    if (drawn)
        display_present(&stage->display);
    return drawn;
}

// A game that has ended has no window to wait in, and so gives Space.
static Key poll_game_key(Watcher *watcher, double seconds) {
    Key key = KEY_NONE;
    if (!watcher->read_game_key(watcher->game, &key))
        return KEY_SPACE;
    watcher->closed |= key == KEY_ESCAPE;
    if (key == KEY_NONE)
        clock_sleep(seconds < 0 ? GAME_POLL_SECONDS : lesser(seconds, GAME_POLL_SECONDS));
    return key;
}

// Waits up to `seconds` (for ever if negative) for one event. Returns the key pressed, or KEY_NONE.
static Key wait_for_key(Watcher *watcher, double seconds) {
    if (watcher->read_game_key)
        return poll_game_key(watcher, seconds);
    Display *display = &watcher->stage->display;
    TranslatedEvent translated;
    if (!events_next(&watcher->reader, &display->window, seconds, &translated))
        return KEY_NONE;
    free(translated.dropped);
    if (translated.exposed && display->renderer.target.width)
        display_present(display);
    Key key = translated.count && translated.events[0].type == EVENT_KEY_DOWN
                  ? translated.events[0].key
                  : KEY_NONE;
    Chord chord = {key, events_ctrl_is_down(&watcher->reader) ? MODIFIER_CTRL : 0};
    watcher->closed |= translated.quit || key == KEY_ESCAPE ||
                       bindings_find(&watcher->stage->defaults.bindings, chord) == ACTION_QUIT;
    return key;
}

static bool show_for(Watcher *watcher, double seconds, bool may_skip, Error *error) {
    static const char *const paused = "Paused. Space goes on; the period key steps a tick.";
    double now = clock_seconds();
    watcher->next_tick_time =
        greater(watcher->next_tick_time, now - (may_skip ? MAX_LAG_SECONDS : 0)) + seconds;
    bool skips = may_skip && !watcher->paused && watcher->next_tick_time < now;
    if (!skips && !show(watcher, watcher->paused ? paused : NULL, false, error))
        return false;
    for (bool due = false; !due && !watcher->closed;) {
        double left = greater(watcher->next_tick_time - clock_seconds(), 0);
        Key key = wait_for_key(watcher, watcher->paused ? -1 : left);
        bool is_control = key == KEY_SPACE || key == KEY_PERIOD;
        bool pauses = !watcher->paused && is_control;
        if (pauses && !show(watcher, paused, false, error))
            return false;
        due = watcher->paused ? is_control : !pauses && left == 0;
        watcher->paused = pauses || (watcher->paused && key != KEY_SPACE);
    }
    return !watcher->closed || FAIL(error, STATUS_FAILED, "the window was closed before the end");
}

bool watcher_show_tick(Watcher *watcher, Error *error) {
    return show_for(watcher, 1.0 / TICKS_PER_SECOND, true, error);
}

bool watcher_show_moment(Watcher *watcher, Error *error) {
    return watcher->paused || show_for(watcher, MOMENT_SECONDS, false, error);
}

void watcher_stop_at(Watcher *watcher, const Error *failure) {
    Error message = *failure, unused;
    error_append(&message, ". Press Space to end this script.");
    if (watcher->closed || !show(watcher, message.message, true, &unused))
        return;
    if (watcher->read_game_key && watcher->read_game_key(watcher->game, &(Key){0}))
        fputs("Press Space in the game's window to end this script.\n", stderr);
    while (wait_for_key(watcher, -1) != KEY_SPACE && !watcher->closed) {
        // Stay on the failure.
    }
}
