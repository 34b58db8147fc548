// `picket play`, the main loop. The game advances on a fixed timestep, with the camera interpolated
// between ticks. A frame is drawn only when something has changed; otherwise the loop sleeps.
#include "app/commands.h"
#include "app/report.h"

#include "files/scene_file.h"
#include "model/path.h"
#include "platform/events.h"
#include "platform/pacer.h"
#include "replay/record/scene_recording.h"

#include <stdio.h>

// A load shows its progress bar only after this long.
#define QUIET_LOAD_SECONDS 0.3
// The shortest time between two frames of the progress bar.
#define PROGRESS_SECONDS 0.1
// How often an idle loop wakes while the recorder waits for the camera to settle.
#define recorder_POLL_SECONDS 0.1
// The loop wakes, and may draw, this long before a frame is due.
#define FRAME_SLACK_SECONDS 0.001
// A load of unknown length shows a bar that is half full after this long.
#define HALF_BAR_SECONDS 4
// After each frame of the progress bar, the load runs for this many times as long as drawing took.
#define LOAD_TO_DRAW_RATIO 4

typedef struct {
    Stage stage;
    const Options *options;
    SceneRecording recording;
    EventReader reader;
    Pacer pacer;
    Camera before_tick; // frames interpolate from this camera to the game's
    Slot hovered;       // in the last frame
    int pointed_chip;   // the index of the HUD chip under the pointer plus one, or 0
    bool stale;         // the window is out of date, and must be redrawn
    bool maybe_stale;   // events have arrived since the last frame, so hover may have changed
    bool quitting, failed_to_open;
    double load_start, next_frame_time; // on clock_seconds' scale
    bool is_animating;                  // the last frame had an animated pose
} PlayLoop;

// Applies ui.scale, which any scene may set, and returns the resize event that results, if any.
static TranslatedEvent apply_ui_scale(PlayLoop *play) {
    Window *window = &play->stage.display.window;
    TranslatedEvent translated = {0};
    window->wanted_scale = play->stage.game.settings.ui_scale;
    events_check_size(&play->reader, window, &translated);
    return translated;
}

static bool open_window(PlayLoop *play, Error *error) {
    Stage *stage = &play->stage;
    if (stage->display.is_open)
        return true;
    if (!display_open(&stage->display, play->options->width, play->options->height,
                      stage->game.settings.ui_scale, error))
        return false;
    stage->display.renderer.lod_selector.is_live = true;
    Settings defaults = stage->defaults;
    defaults.hud = true;
    if (stage->display.renderer.gpu.is_software)
        defaults.msaa = 0;
    stage_set_defaults(stage, &defaults);
    TranslatedEvent resize = apply_ui_scale(play);
    stage_handle(stage, resize.events);
    return true;
}

// Draws the loading bar. A quick load shows nothing, so a bad file usually needs no window at all.
// `share` is the fraction done, or negative if that is unknown.
static void show_progress(void *context, const char *path, double share) {
    PlayLoop *play = context;
    Stage *stage = &play->stage;
    double now = clock_seconds(), seconds = now - play->load_start;
    Error unused;
    if (seconds < QUIET_LOAD_SECONDS || now < play->next_frame_time || play->failed_to_open)
        return;
    play->failed_to_open = !open_window(play, &unused);
    if (play->failed_to_open || window_is_empty(stage->game.input.size))
        return;
    Notice notice = {.until = UINT64_MAX, .has_bar = true};
    notice.progress = share >= 0 ? share : seconds / (seconds + HALF_BAR_SECONDS);
    snprintf(notice.text, sizeof notice.text, "Loading %s  (%.0f s)", path_file_name(path),
             floor(seconds));
    events_pump();
    Frame frame = game_describe(&stage->game, NULL);
    if (display_draw(&stage->display, &frame, &notice, false, &unused))
        display_present(&stage->display);
    // Drawing must not slow the load much.
    play->next_frame_time =
        clock_seconds() + greater(PROGRESS_SECONDS, LOAD_TO_DRAW_RATIO * (clock_seconds() - now));
}

static void show_title(Stage *stage) {
    window_set_title(&stage->display.window,
                     line_format("Picket: %s", path_file_name(stage->source)).text);
}

static bool draw_if_changed(PlayLoop *play, Error *error) {
    Stage *stage = &play->stage;
    Game *game = &stage->game;
    Camera between = camera_lerp(&play->before_tick, &game->camera, play->pacer.share);
    Frame frame = game_describe(game, game_is_idle(game) ? NULL : &between);
    const Chip *chip = frame_pointed_chip(&frame);
    int pointed_chip = chip ? (int)(chip - frame.panels.chips) + 1 : 0;
    bool changed =
        play->stale || frame.hovered != play->hovered || pointed_chip != play->pointed_chip;
    play->pointed_chip = pointed_chip;
    play->stale = play->maybe_stale = false;
    play->hovered = frame.hovered;
    play->is_animating = frame.has_moving_pose;
    if (!changed)
        return true;
    play->next_frame_time = clock_seconds() + window_seconds_per_frame(&stage->display.window);
    if (window_is_empty(game->input.size))
        return true;
    if (!display_draw(&stage->display, &frame, &stage->notice, false, error))
        return false;
    display_present(&stage->display);
    return true;
}

static void handle_requests(PlayLoop *play, unsigned requests) {
    Stage *stage = &play->stage;
    Error error;
    play->quitting |= (requests & REQUEST_QUIT) != 0;
    if (requests & REQUEST_FULLSCREEN)
        window_toggle_fullscreen(&stage->display.window);
    if (requests & REQUEST_SCREENSHOT && !window_is_empty(stage->game.input.size)) {
        stage->notice.until = 0; // keeps the last screenshot's notice out of this one
        if (stage_draw(stage, &error))
            stage_take_screenshot(stage);
        else
            stage_notify(stage, error.message, true);
    }
}

static void handle_arrival(PlayLoop *play, const TranslatedEvent *translated) {
    Stage *stage = &play->stage;
    Game *game = &stage->game;
    Camera camera = game->camera;
    play->load_start = clock_seconds();
    play->quitting |= translated->quit;
    play->maybe_stale |= translated->count > 0;
    play->stale |= translated->exposed || translated->dropped;
    for (const Event *event = translated->events; event < translated->events + translated->count;
         event++) {
        handle_requests(play, scene_recording_handle(&play->recording, stage, event));
        play->stale |= event->type != EVENT_MOVE ||
                       pointer_capture_is_held(&game->input.mouse.capture) ||
                       game->orders.is_aiming;
    }
    if (translated->dropped && stage_open(stage, translated->dropped)) {
        scene_recording_note_scene(&play->recording, stage);
        show_title(stage);
    }
    if (!camera_equal(&camera, &game->camera)) {
        play->before_tick = game->camera;
        play->stale = true;
    }
}

// Drops ticks if simulating them takes too long, so the game slows but the window stays responsive.
static void advance_within_budget(Stage *stage, uint64_t ticks) {
    const double budget_seconds = 0.03;
    double end = clock_seconds() + budget_seconds;
    for (; ticks && !game_is_idle(&stage->game); ticks--) {
        if (clock_seconds() > end)
            return;
        stage_advance(stage, 1);
    }
    stage_advance(stage, ticks);
}

// Runs the ticks that have fallen due.
static void run_due_ticks(PlayLoop *play) {
    Stage *stage = &play->stage;
    Game *game = &stage->game;
    bool moving = !game_is_idle(game), had_notice = game->tick < stage->notice.until;
    uint64_t ticks = pacer_ticks(&play->pacer, clock_seconds(), moving);
    if (ticks) {
        advance_within_budget(stage, ticks - 1);
        play->before_tick = game->camera;
        stage_advance(stage, 1);
    }
    play->stale |=
        moving || (ticks && play->is_animating) || had_notice != (game->tick < stage->notice.until);
}

// Returns how long to wait for an event, or a negative number to wait indefinitely.
static double seconds_to_sleep(PlayLoop *play) {
    Stage *stage = &play->stage;
    bool recorder_waits = scene_recording_note_time(&play->recording, stage);
    if (play->stale || play->maybe_stale || !game_is_idle(&stage->game))
        return greater(play->next_frame_time - clock_seconds() - FRAME_SLACK_SECONDS, 0);
    if (play->is_animating)
        return (1 - play->pacer.share) / TICKS_PER_SECOND;
    if (recorder_waits)
        return recorder_POLL_SECONDS;
    return stage->game.tick < stage->notice.until
               ? (double)(stage->notice.until - stage->game.tick) / TICKS_PER_SECOND
               : -1;
}

static bool loop(PlayLoop *play, Error *error) {
    Stage *stage = &play->stage;
    Window *window = &stage->display.window;
    play->pacer = (Pacer){.time = clock_seconds()};
    play->before_tick = stage->game.camera;
    play->stale = true;
    while (!play->quitting) {
        TranslatedEvent translated;
        if (window->wanted_scale != stage->game.settings.ui_scale) {
            translated = apply_ui_scale(play);
            handle_arrival(play, &translated);
        }
        bool arrived = events_next(&play->reader, window, seconds_to_sleep(play), &translated);
        run_due_ticks(play);
        for (; arrived;
             arrived = !play->quitting && events_next(&play->reader, window, 0, &translated)) {
            handle_arrival(play, &translated);
            free(translated.dropped);
        }
        if (stage->game.lacks_memory)
            stage_notify(stage, "Out of memory: the last action was cut short", true);
        stage->game.lacks_memory = false;
        window_hold_pointer(window, stage->game.settings.edge_scroll);
        if ((play->stale || play->maybe_stale) &&
            clock_seconds() + FRAME_SLACK_SECONDS >= play->next_frame_time &&
            !draw_if_changed(play, error))
            return false;
    }
    return true;
}

Status command_play(const Options *options) {
    PlayLoop play = {.options = options, .load_start = clock_seconds()};
    Stage *stage = &play.stage;
    stage_init(stage, &options->settings);
    stage->assets.listener.progress = show_progress;
    stage->assets.listener.progress_context = &play;
    const char *source =
        options->paths.count ? scene_source_of_argument(options->paths.items[0]) : DEFAULT_SCENE;
    Error error;
    bool played = stage_load(stage, source, &error) &&
                  (open_window(&play, &error) || FAIL_AT(&error, "picket: ")) &&
                  (!options->record ||
                   scene_recording_start(&play.recording, options->record, stage, &error));
    if (played) {
        show_title(stage);
        played = loop(&play, &error);
    }
    Status status = played ? STATUS_OK : report(&error);
    if (!scene_recording_finish(&play.recording, stage))
        status = STATUS_SYSTEM;
    stage_free(stage);
    return status;
}
