// `picket play`, the main loop. The game advances on a fixed timestep, with the camera interpolated
// between ticks. A frame is drawn only when something has changed; otherwise the loop sleeps.
#include "app/commands.h"
#include "app/report.h"

#include "files/scene_file.h"
#include "model/path.h"
#include "platform/events.h"
#include "platform/pacer.h"
#include "replay/record/recorder.h"

#include <stdio.h>

// A load shows its progress bar only after this long.
#define QUIET_LOAD_SECONDS 0.3
// The shortest time between two frames of the progress bar.
#define PROGRESS_SECONDS 0.1
// How often an idle loop wakes while the recorder waits for the camera to settle.
#define RECORDER_POLL_SECONDS 0.1
// The loop wakes, and may draw, this long before a frame is due.
#define FRAME_SLACK_SECONDS 0.001
// A load of unknown length shows a bar that is half full after this long.
#define HALF_BAR_SECONDS 4
// After each frame of the progress bar, the load runs for this many times as long as drawing took.
#define LOAD_TO_DRAW_RATIO 4

typedef struct {
    Stage stage;
    const Options *options;
    Recorder recorder;
    EventReader reader;
    Pacer pacer;
    Camera before_tick; // frames interpolate from this camera to the game's
    Slot hovered;       // in the last frame
    int pointed_chip;   // the index of the HUD chip under the pointer plus one, or 0
    bool stale;         // the window is out of date, and must be redrawn
    bool unsettled;     // events have arrived since the last frame, so hover may have changed
    bool quitting, failed_to_open;
    double load_start, next_frame_time; // on clock_seconds' scale
    bool shows_clips;                   // the last frame had an animated pose
} Player;

// Applies ui.scale, which any scene may set, and returns the resize event that results, if any.
static Arrival follow_scale(Player *player) {
    Window *window = &player->stage.display.window;
    Arrival arrival = {0};
    window->wanted_scale = player->stage.game.settings.ui_scale;
    events_check_size(&player->reader, window, &arrival);
    return arrival;
}

static bool open_window(Player *player, Error *error) {
    Stage *stage = &player->stage;
    if (stage->display.is_open)
        return true;
    if (!display_open(&stage->display, player->options->width, player->options->height,
                      stage->game.settings.ui_scale, error))
        return false;
    stage->display.renderer.lod_selector.is_live = true;
    Settings defaults = stage->defaults;
    defaults.hud = true;
    if (stage->display.renderer.gpu.is_software)
        defaults.msaa = 0;
    stage_set_defaults(stage, &defaults);
    Arrival resize = follow_scale(player);
    stage_handle(stage, resize.events);
    return true;
}

// Draws the loading bar. A quick load shows nothing, so a bad file usually needs no window at all.
// `share` is the fraction done, or negative if that is unknown.
static void show_progress(void *context, const char *path, double share) {
    Player *player = context;
    Stage *stage = &player->stage;
    double now = clock_seconds(), seconds = now - player->load_start;
    Error unused;
    if (seconds < QUIET_LOAD_SECONDS || now < player->next_frame_time || player->failed_to_open)
        return;
    player->failed_to_open = !open_window(player, &unused);
    if (player->failed_to_open || window_is_empty(stage->game.input.size))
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
    player->next_frame_time =
        clock_seconds() + greater(PROGRESS_SECONDS, LOAD_TO_DRAW_RATIO * (clock_seconds() - now));
}

static void show_title(Stage *stage) {
    window_set_title(&stage->display.window,
                     line_format("Picket: %s", path_file_name(stage->source)).text);
}

static bool draw_if_changed(Player *player, Error *error) {
    Stage *stage = &player->stage;
    Game *game = &stage->game;
    Camera between = camera_mix(&player->before_tick, &game->camera, player->pacer.share);
    Frame frame = game_describe(game, game_is_idle(game) ? NULL : &between);
    const Chip *chip = frame_pointed_chip(&frame);
    int pointed_chip = chip ? (int)(chip - frame.panels.chips) + 1 : 0;
    bool changed =
        player->stale || frame.hovered != player->hovered || pointed_chip != player->pointed_chip;
    player->pointed_chip = pointed_chip;
    player->stale = player->unsettled = false;
    player->hovered = frame.hovered;
    player->shows_clips = frame.has_moving_pose;
    if (!changed)
        return true;
    player->next_frame_time = clock_seconds() + window_seconds_per_frame(&stage->display.window);
    if (window_is_empty(game->input.size))
        return true;
    if (!display_draw(&stage->display, &frame, &stage->notice, false, error))
        return false;
    display_present(&stage->display);
    return true;
}

static void carry_out(Player *player, unsigned requests) {
    Stage *stage = &player->stage;
    Error error;
    player->quitting |= (requests & REQUEST_QUIT) != 0;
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

static void take_in(Player *player, const Arrival *arrival) {
    Stage *stage = &player->stage;
    Game *game = &stage->game;
    Camera camera = game->camera;
    player->load_start = clock_seconds();
    player->quitting |= arrival->quit;
    player->unsettled |= arrival->count > 0;
    player->stale |= arrival->exposed || arrival->dropped;
    for (const Event *event = arrival->events; event < arrival->events + arrival->count; event++) {
        carry_out(player, recorder_handle(&player->recorder, stage, event));
        player->stale |= event->type != EVENT_MOVE ||
                         pointer_capture_is_held(&game->input.pointer.capture) ||
                         game->orders.is_aiming;
    }
    if (arrival->dropped && stage_open(stage, arrival->dropped)) {
        recorder_note_scene(&player->recorder, stage);
        show_title(stage);
    }
    if (!camera_equal(&camera, &game->camera)) {
        player->before_tick = game->camera;
        player->stale = true;
    }
}

// Drops ticks if simulating them takes too long, so the game slows but the window stays responsive.
static void advance_in_time(Game *game, uint64_t ticks) {
    const double most_seconds = 0.03;
    double end = clock_seconds() + most_seconds;
    for (; ticks && !game_is_idle(game); ticks--) {
        if (clock_seconds() > end)
            return;
        game_advance(game, 1);
    }
    game_advance(game, ticks);
}

// Runs the ticks that have fallen due.
static void catch_up(Player *player) {
    Stage *stage = &player->stage;
    Game *game = &stage->game;
    bool moving = !game_is_idle(game), had_notice = game->tick < stage->notice.until;
    uint64_t ticks = pacer_ticks(&player->pacer, clock_seconds(), moving);
    if (ticks) {
        advance_in_time(game, ticks - 1);
        player->before_tick = game->camera;
        game_advance(game, 1);
    }
    player->stale |= moving || (ticks && player->shows_clips) ||
                     had_notice != (game->tick < stage->notice.until);
}

// Returns how long to wait for an event, or a negative number to wait indefinitely.
static double seconds_to_sleep(Player *player) {
    Stage *stage = &player->stage;
    bool recorder_waits = recorder_note_time(&player->recorder, stage);
    if (player->stale || player->unsettled || !game_is_idle(&stage->game))
        return greater(player->next_frame_time - clock_seconds() - FRAME_SLACK_SECONDS, 0);
    if (player->shows_clips)
        return (1 - player->pacer.share) / TICKS_PER_SECOND;
    if (recorder_waits)
        return RECORDER_POLL_SECONDS;
    return stage->game.tick < stage->notice.until
               ? (double)(stage->notice.until - stage->game.tick) / TICKS_PER_SECOND
               : -1;
}

static bool loop(Player *player, Error *error) {
    Stage *stage = &player->stage;
    Window *window = &stage->display.window;
    player->pacer = (Pacer){.time = clock_seconds()};
    player->before_tick = stage->game.camera;
    player->stale = true;
    while (!player->quitting) {
        Arrival arrival;
        if (window->wanted_scale != stage->game.settings.ui_scale) {
            arrival = follow_scale(player);
            take_in(player, &arrival);
        }
        bool arrived = events_next(&player->reader, window, seconds_to_sleep(player), &arrival);
        catch_up(player);
        for (; arrived;
             arrived = !player->quitting && events_next(&player->reader, window, 0, &arrival)) {
            take_in(player, &arrival);
            free(arrival.dropped);
        }
        if (stage->game.lacks_memory)
            stage_notify(stage, "Out of memory: the last action was cut short", true);
        stage->game.lacks_memory = false;
        window_hold_pointer(window, stage->game.settings.edge_scroll);
        if ((player->stale || player->unsettled) &&
            clock_seconds() + FRAME_SLACK_SECONDS >= player->next_frame_time &&
            !draw_if_changed(player, error))
            return false;
    }
    return true;
}

Status command_play(const Options *options) {
    Player player = {.options = options, .load_start = clock_seconds()};
    Stage *stage = &player.stage;
    stage_init(stage, &options->settings);
    stage->assets.listener.progress = show_progress;
    stage->assets.listener.progress_context = &player;
    const char *source =
        options->paths.count ? scene_source_of_argument(options->paths.items[0]) : DEFAULT_SCENE;
    Error error;
    bool played =
        stage_load(stage, source, &error) &&
        (open_window(&player, &error) || FAIL_AT(&error, "picket: ")) &&
        (!options->record || recorder_start(&player.recorder, options->record, stage, &error));
    if (played) {
        show_title(stage);
        played = loop(&player, &error);
    }
    Status status = played ? STATUS_OK : report(&error);
    if (!recorder_finish(&player.recorder, stage))
        status = STATUS_SYSTEM;
    stage_free(stage);
    return status;
}
