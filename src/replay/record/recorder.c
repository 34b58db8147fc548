#include "replay/record/recorder.h"

#include "core/base/limit.h"
#include "files/folders.h"
#include "replay/record/fingerprint.h"
#include "replay/record/scene_line.h"
#include "replay/run/facts.h"
#include "replay/run/scene_driver.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// The camera is recorded once it has been still for this long.
enum { CAMERA_SETTLE_TICKS = 10 };

static void stop(Recorder *recorder, Stage *stage, const char *cause) {
    stage_notify(stage, line_format("%s: the recording stops here: %s", recorder->path, cause).text,
                 true);
    recorder->is_writing = false;
    recorder->has_failed = true;
}

// Returns 0 or an errno value. A partial write is truncated away, so the file holds whole lines.
static int append_lines(Recorder *recorder) {
    const Text *lines = &recorder->lines;
    for (size_t done = 0; done < lines->length;) {
        ssize_t written = write(recorder->file, lines->bytes + done, lines->length - done);
        int cause = errno;
        if (written < 0 && cause != EINTR)
            return ftruncate(recorder->file, (off_t)recorder->length) == 0 ? cause : errno;
        done += written > 0 ? (size_t)written : 0;
    }
    recorder->length += lines->length;
    return 0;
}

static void flush(Recorder *recorder, Stage *stage) {
    int cause = 0;
    if (recorder->tick > LIMIT_TICKS)
        stop(recorder, stage, "it is past the limit of " LIMIT_TICKS_TEXT);
    else if (recorder->length + recorder->lines.length > LIMIT_TEXT_BYTES)
        stop(recorder, stage, "it is past the limit of " LIMIT_TEXT_BYTES_TEXT);
    else if ((cause = recorder->lines.failed ? ENOMEM : append_lines(recorder)))
        stop(recorder, stage, strerror(cause));
    text_clear(&recorder->lines);
}

static void add_wait(Recorder *recorder, const Game *game) {
    if (game->tick > recorder->tick)
        text_printf(&recorder->lines, "wait %llu\n",
                    (unsigned long long)(game->tick - recorder->tick));
    recorder->tick = game->tick;
}

static void add_expectation(Recorder *recorder, Stage *stage, Fact fact) {
    Error unused;
    add_wait(recorder, &stage->game);
    text_add(&recorder->lines, "expect ");
    const char *name =
        fact == FACT_POSITION ? level_name_of(&stage->level, recorder->walker) : NULL;
    fact_write(STAGE_FACTS(stage), &(Command){.fact = fact, .name = name}, &recorder->lines,
               &unused);
    text_add(&recorder->lines, "\n");
}

static void add_pending_move(Recorder *recorder) {
    if (recorder->has_move)
        script_add_event(&recorder->lines, &(Event){.type = EVENT_MOVE, .point = recorder->move});
    recorder->has_move = false;
}

void recorder_note_scene(Recorder *recorder, Stage *stage) {
    if (!recorder->is_writing)
        return;
    const Game *game = &stage->game;
    add_wait(recorder, game);
    add_pending_move(recorder);
    if (!scene_line_add(&recorder->lines, recorder->path, stage->source)) {
        stop(recorder, stage, "the scene's path is not text that a script can hold");
        return;
    }
    script_add_event(&recorder->lines, &(Event){.type = EVENT_RESIZE, .size = game->input.size});
    // The HUD's panels take clicks, and a replay has no HUD unless it asks for one.
    if (game->settings.hud)
        text_add(&recorder->lines, "set hud on\n");
    for (size_t i = 0; i < stage->overrides->count; i++) {
        text_printf(&recorder->lines, "set %s", stage->overrides->items[i].key);
        word_add(&recorder->lines, stage->overrides->items[i].value);
        text_add(&recorder->lines, "\n");
    }
    recorder->selection_version = stage->level.scene.selection_version;
    recorder->fingerprint = level_fingerprint(&stage->level);
    recorder->walker = NO_SLOT;
    recorder->checked_camera = recorder->seen_camera = game->camera;
    flush(recorder, stage);
}

bool recorder_start(Recorder *recorder, const char *path, Stage *stage, Error *error) {
    *recorder = (Recorder){0};
    if (!path_make_folders_for(path, error))
        return false;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return FAIL(error, STATUS_SYSTEM, "%s: cannot record: %s", path,
                    errno == EEXIST ? "the file exists, and a recording never overwrites one"
                                    : strerror(errno));
    *recorder =
        (Recorder){.path = path, .file = file, .is_writing = true, .tick = stage->game.tick};
    text_printf(&recorder->lines, "version %d\n", rules_newest()->version);
    recorder_note_scene(recorder, stage);
    return true;
}

// The state that a pointer move can change, besides the pointer's position.
typedef struct {
    PressState press;
    int draws_line;
    CameraAxes edge;
} MoveEffects;

static MoveEffects move_effects(const Game *game) {
    return (MoveEffects){game->input.mouse.capture.press.state, game->orders.is_line,
                         game_edge_scroll(game)};
}

static bool move_mattered(const Game *game, MoveEffects before) {
    MoveEffects after = move_effects(game);
    return game->input.mouse.buttons[BUTTON_MIDDLE] ||
           game->input.mouse.capture.view == VIEW_MINIMAP ||
           memcmp(&before, &after, sizeof before) != 0;
}

// Returns whether the event depends on the pointer's position, so that a held-back move must be
// written first. Keys and touches do not, unless a reload turns edge scrolling on.
static bool uses_pointer(const Event *event, const Game *game) {
    switch (event->type) {
    case EVENT_BUTTON_DOWN:
    case EVENT_BUTTON_UP:
    case EVENT_WHEEL:
    case EVENT_RESIZE:
    case EVENT_FOCUS: return true;
    case EVENT_BLUR: return game->settings.edge_scroll;
    case EVENT_LEAVE: return pointer_capture_is_held(&game->input.mouse.capture);
    default: return false;
    }
}

static void note_reload(Recorder *recorder, Stage *stage) {
    uint64_t fingerprint = level_fingerprint(&stage->level);
    if (fingerprint == recorder->fingerprint)
        return;
    recorder->fingerprint = fingerprint;
    text_add(
        &recorder->lines,
        "# The scene was edited before this reload. The lines above were played on the old one,\n"
        "# and may fail on the new: delete their input, or run with --accept.\n");
    stage_notify(stage,
                 line_format("warning: %s: the scene has changed, so what was recorded before this "
                             "reload may fail on it",
                             recorder->path)
                     .text,
                 true);
}

unsigned recorder_handle(Recorder *recorder, Stage *stage, const Event *event) {
    const Game *game = &stage->game;
    const Mouse pointer = game->input.mouse;
    MoveEffects before = move_effects(game);
    unsigned loads = stage->loads, requests = stage_handle(stage, event);
    bool is_move = event->type == EVENT_MOVE, reloaded = loads != stage->loads;
    bool is_idle_move = is_move && pointer.inside &&
                        point_distance(pointer.point, event->point) == 0 &&
                        pointer.capture.view != VIEW_MINIMAP;
    if (!recorder->is_writing || is_idle_move)
        return requests;
    if (is_move) {
        recorder->move = event->point;
        recorder->has_move = !move_mattered(game, before);
        if (recorder->has_move)
            return requests;
    }
    add_wait(recorder, game);
    if (reloaded || uses_pointer(event, game))
        add_pending_move(recorder);
    recorder->has_move &= event->type != EVENT_LEAVE;
    if (reloaded || player_orders_are_under_way(&game->orders))
        recorder->walker = player_orders_any_walker(&game->orders);
    if (reloaded)
        note_reload(recorder, stage);
    // A failed reload is commented out, because the scene will have been fixed by replay time.
    if (requests & REQUEST_RELOAD && !reloaded)
        text_add(&recorder->lines, "# This reload failed: ");
    script_add_event(&recorder->lines, event);
    const Scene *scene = &stage->level.scene;
    if (reloaded || recorder->selection_version != scene->selection_version) {
        add_wait(recorder, game);
        fact_add_selection_checks(STAGE_FACTS(stage), "expect", &recorder->lines);
    }
    recorder->selection_version = scene->selection_version;
    flush(recorder, stage);
    return requests;
}

static void check_camera(Recorder *recorder, Stage *stage) {
    recorder->checked_camera = stage->game.camera;
    add_expectation(recorder, stage, FACT_CAMERA);
    flush(recorder, stage);
}

static bool camera_is_unchecked(const Recorder *recorder, const Stage *stage) {
    return recorder->is_writing && !camera_equal(&stage->game.camera, &recorder->checked_camera);
}

bool recorder_note_time(Recorder *recorder, Stage *stage) {
    const Game *game = &stage->game;
    if (recorder->is_writing && recorder->walker != NO_SLOT &&
        !player_orders_are_under_way(&game->orders)) {
        add_expectation(recorder, stage, FACT_POSITION);
        recorder->walker = NO_SLOT;
        flush(recorder, stage);
    }
    if (!camera_equal(&game->camera, &recorder->seen_camera)) {
        recorder->seen_camera = game->camera;
        recorder->camera_moved_tick = game->tick;
    }
    if (camera_is_unchecked(recorder, stage) &&
        game->tick - recorder->camera_moved_tick >= CAMERA_SETTLE_TICKS)
        check_camera(recorder, stage);
    return camera_is_unchecked(recorder, stage);
}

bool recorder_finish(Recorder *recorder, Stage *stage) {
    if (camera_is_unchecked(recorder, stage))
        check_camera(recorder, stage);
    if (recorder->path && close(recorder->file) != 0)
        stop(recorder, stage, strerror(errno));
    bool whole = !recorder->has_failed;
    text_free(&recorder->lines);
    *recorder = (Recorder){0};
    return whole;
}
