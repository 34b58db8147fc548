#include "replay/record/scene_recording.h"

#include "replay/record/fingerprint.h"
#include "replay/record/scene_line.h"
#include "replay/run/scene_driver.h"

#include <string.h>

static void show_problem(const SceneRecording *recording, Stage *stage) {
    stage_notify(stage, recording->recorder.problem.message, true);
}

static void flush(SceneRecording *recording, Stage *stage) {
    if (!recorder_flush(&recording->recorder))
        show_problem(recording, stage);
}

static void add_pending_move(SceneRecording *recording) {
    if (recording->has_move)
        script_add_event(&recording->recorder.lines,
                         &(Event){.type = EVENT_MOVE, .point = recording->move});
    recording->has_move = false;
}

void scene_recording_note_scene(SceneRecording *recording, Stage *stage) {
    if (!recording->recorder.is_writing)
        return;
    const Game *game = &stage->game;
    recorder_add_wait(&recording->recorder, game->tick);
    add_pending_move(recording);
    if (!scene_line_add(&recording->recorder.lines, recording->recorder.path, stage->source)) {
        recorder_stop(&recording->recorder, "the scene's path is not text that a script can hold");
        show_problem(recording, stage);
        return;
    }
    script_add_event(&recording->recorder.lines,
                     &(Event){.type = EVENT_RESIZE, .size = game->input.size});
    // The HUD's panels take clicks, and a replay has no HUD unless it asks for one.
    if (game->settings.hud)
        text_add(&recording->recorder.lines, "set hud on\n");
    for (size_t i = 0; i < stage->overrides->count; i++) {
        text_printf(&recording->recorder.lines, "set %s", stage->overrides->items[i].key);
        word_add(&recording->recorder.lines, stage->overrides->items[i].value);
        text_add(&recording->recorder.lines, "\n");
    }
    recording->selection_version = stage->level.scene.selection_version;
    recording->fingerprint = level_fingerprint(&stage->level);
    recording->walker = NO_SLOT;
    recorder_accept_camera(&recording->recorder, STAGE_FACTS(stage));
    flush(recording, stage);
}

bool scene_recording_start(SceneRecording *recording, const char *path, Stage *stage,
                           Error *error) {
    *recording = (SceneRecording){0};
    if (!recorder_open(&recording->recorder, path, stage->game.tick, error))
        return false;
    scene_recording_note_scene(recording, stage);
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
           (after.press == PRESS_BOX && game->settings.select.shape == DRAG_LASSO) ||
           game->input.mouse.capture.view == VIEW_MINIMAP ||
           memcmp(&before, &after, sizeof before) != 0;
}

// Returns whether the event depends on the pointer's position, so that a held-back move must be
// written first. Keys and touches do not, unless a reload turns edge scrolling on, or a key turns a
// box into a lasso.
static bool uses_pointer(const Event *event, const Game *game) {
    switch (event->type) {
    case EVENT_BUTTON_DOWN:
    case EVENT_BUTTON_UP:
    case EVENT_WHEEL:
    case EVENT_RESIZE:
    case EVENT_FOCUS: return true;
    case EVENT_BLUR: return game->settings.edge_scroll;
    case EVENT_KEY_DOWN:
        return game->input.mouse.capture.press.state == PRESS_BOX &&
               game->settings.select.shape == DRAG_LASSO;
    case EVENT_LEAVE: return pointer_capture_is_held(&game->input.mouse.capture);
    default: return false;
    }
}

static void note_reload(SceneRecording *recording, Stage *stage) {
    uint64_t fingerprint = level_fingerprint(&stage->level);
    if (fingerprint == recording->fingerprint)
        return;
    recording->fingerprint = fingerprint;
    text_add(
        &recording->recorder.lines,
        "# The scene was edited before this reload. The lines above were played on the old one,\n"
        "# and may fail on the new: delete their input, or run with --accept.\n");
    stage_notify(stage,
                 line_format("warning: %s: the scene has changed, so what was recorded before this "
                             "reload may fail on it",
                             recording->recorder.path)
                     .text,
                 true);
}

unsigned scene_recording_handle(SceneRecording *recording, Stage *stage, const Event *event) {
    const Game *game = &stage->game;
    const Mouse pointer = game->input.mouse;
    MoveEffects before = move_effects(game);
    unsigned loads = stage->loads, requests = stage_handle(stage, event);
    bool is_move = event->type == EVENT_MOVE, reloaded = loads != stage->loads;
    bool is_idle_move =
        is_move && pointer.inside &&
        pointer.capture.press.path_count == game->input.mouse.capture.press.path_count &&
        point_distance(pointer.point, event->point) == 0 && pointer.capture.view != VIEW_MINIMAP;
    if (!recording->recorder.is_writing || is_idle_move)
        return requests;
    if (is_move) {
        recording->move = event->point;
        recording->has_move = !move_mattered(game, before);
        if (recording->has_move)
            return requests;
    }
    recorder_add_wait(&recording->recorder, game->tick);
    if (reloaded || uses_pointer(event, game))
        add_pending_move(recording);
    recording->has_move &= event->type != EVENT_LEAVE;
    if (reloaded || player_orders_are_under_way(&game->orders))
        recording->walker = player_orders_any_walker(&game->orders);
    if (requests & REQUEST_TURN_MODEL) // which changes the level, but not its file
        recording->fingerprint = level_fingerprint(&stage->level);
    if (reloaded)
        note_reload(recording, stage);
    // A failed reload is commented out, because the scene will have been fixed by replay time.
    if (requests & REQUEST_RELOAD && !reloaded)
        text_add(&recording->recorder.lines, "# This reload failed: ");
    script_add_event(&recording->recorder.lines, event);
    const Scene *scene = &stage->level.scene;
    if (reloaded || recording->selection_version != scene->selection_version)
        recorder_expect_selection(&recording->recorder, STAGE_FACTS(stage));
    recording->selection_version = scene->selection_version;
    flush(recording, stage);
    return requests;
}

bool scene_recording_note_time(SceneRecording *recording, Stage *stage) {
    if (!recording->recorder.is_writing)
        return false;
    Driver driver = STAGE_FACTS(stage);
    if (recording->walker != NO_SLOT && !player_orders_are_under_way(&stage->game.orders)) {
        recorder_expect(&recording->recorder, driver, FACT_POSITION,
                        level_name_of(&stage->level, recording->walker));
        recording->walker = NO_SLOT;
    }
    bool camera_is_unchecked = recorder_note_camera(&recording->recorder, driver, false);
    flush(recording, stage);
    return camera_is_unchecked;
}

bool scene_recording_finish(SceneRecording *recording, Stage *stage) {
    if (recording->recorder.is_writing) {
        recorder_note_camera(&recording->recorder, STAGE_FACTS(stage), true);
        flush(recording, stage);
    }
    if (!recorder_close(&recording->recorder))
        show_problem(recording, stage);
    bool whole = recording->recorder.problem.status == STATUS_OK;
    *recording = (SceneRecording){0};
    return whole;
}
