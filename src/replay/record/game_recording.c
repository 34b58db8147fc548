#include "replay/record/game_recording.h"

#include "core/base/utf8.h"
#include "files/picture_file.h"
#include "model/path.h"
#include "replay/driver/game_driver.h"
#include "replay/record/recorder.h"
#include "replay/record/world_watch.h"

#include <sys/stat.h>

// A game that falls further behind real time than this slows down, and does not race to catch up.
#define MAX_LAG_SECONDS 0.1
// A player who ends the recording when the game has only slept for this long has met a hang.
enum { FROZEN_TICKS = 2 * TICKS_PER_SECOND };

typedef struct {
    GameDriver game;
    Driver driver;
    Recorder recorder;
    WorldWatch watch;
    bool knows_camera, is_closed;
    int frames_saved;
} GameRecording;

// Returns a free name beside the recording, as NAME-1.png.
static char *next_image_path(GameRecording *recording) {
    const char *script = recording->recorder.path;
    char *stem = path_stem(script), *path = NULL;
    struct stat unused;
    if (stem)
        utf8_make_printable(stem);
    do {
        free(path);
        path = stem ? string_printf("%.*s%s-%d.png", path_folder_length(script), script, stem,
                                    ++recording->frames_saved)
                    : NULL;
    } while (path && lstat(path, &unused) == 0);
    free(stem);
    return path;
}

static void expect_frame(GameRecording *recording) {
    Recorder *recorder = &recording->recorder;
    Error error;
    char *path = next_image_path(recording);
    Image *frame =
        path || fail_memory(&error) ? DRIVE(recording->driver, read_frame, &error) : NULL;
    if (frame && image_save(frame, path, REPLACE_NOTHING, &error)) {
        recorder_add_wait(recorder, driver_tick(recording->driver));
        text_add(&recorder->lines, "expect frame");
        word_add(&recorder->lines, path_file_name(path));
        text_add(&recorder->lines, "\n");
        fprintf(stderr, "%s\n", line_format("%s: expects the frame %s", recorder->path, path).text);
    } else if (recorder_flush(recorder)) {
        recorder_stop(recorder, error.message);
    }
    image_release(frame);
    free(path);
}

static bool pass_on_event(GameRecording *recording, const Event *event, Error *error) {
    bool is_key = event->type == EVENT_KEY_DOWN || event->type == EVENT_KEY_UP;
    if (event->type == EVENT_KEY_DOWN && event->key == KEY_F12)
        expect_frame(recording);
    if (is_key && (event->key == KEY_F12 || !key_name(event->key)))
        return true;
    recorder_add_wait(&recording->recorder, driver_tick(recording->driver));
    script_add_event(&recording->recorder.lines, event);
    return DRIVE(recording->driver, send, event, error);
}

static bool pass_on_text(GameRecording *recording, Line typed, Error *error) {
    recorder_add_wait(&recording->recorder, driver_tick(recording->driver));
    text_add(&recording->recorder.lines, "type");
    word_add(&recording->recorder.lines, typed.text);
    text_add(&recording->recorder.lines, "\n");
    return DRIVE(recording->driver, type, typed.text, error);
}

static bool pass_on_input(GameRecording *recording, Error *error) {
    GameProcess *process = &recording->game.process;
    for (bool ok = true; ok;) {
        Message input = {.type = MESSAGE_NEXT_INPUT};
        if (!game_process_ask(process, &input, NULL, error))
            break;
        if (input.type == MESSAGE_DONE)
            return true;
        recording->is_closed |= input.type == MESSAGE_QUIT;
        if (input.type == MESSAGE_EVENT)
            ok = pass_on_event(recording, &input.event, error);
        if (input.type == MESSAGE_TEXT && input.length)
            ok =
                pass_on_text(recording, line_format("%s", game_process_reply_text(process)), error);
    }
    return false;
}

static void check_world(GameRecording *recording) {
    Recorder *recorder = &recording->recorder;
    if (!recording->game.process.shared->has_world)
        return;
    WorldNews news = world_watch_tick(&recording->watch, recording->driver);
    if (news.selection_changed)
        recorder_expect_selection(recorder, recording->driver);
    if (news.arrived)
        recorder_expect(recorder, recording->driver, FACT_POSITION, news.arrived->name);
    if (!recording->knows_camera)
        recorder_accept_camera(recorder, recording->driver);
    recording->knows_camera = true;
    recorder_note_camera(recorder, recording->driver, false);
}

// Returns false if the game ends.
static bool play(GameRecording *recording, Error *error) {
    Recorder *recorder = &recording->recorder;
    for (double due = clock_seconds();;) {
        check_world(recording);
        due = greater(due, clock_seconds() - MAX_LAG_SECONDS) + 1.0 / TICKS_PER_SECOND;
        clock_sleep(due - clock_seconds());
        if (!pass_on_input(recording, error))
            return false;
        if (!recorder->is_writing || !recorder_flush(recorder) || recording->is_closed ||
            interrupt_is_pending())
            return true;
        if (!DRIVE(recording->driver, advance, 1, error))
            return false;
    }
}

// The last `wait` runs well past the failure, so that the script also tests the mended game.
static void write_failure(GameRecording *recording, Error *failure) {
    Recorder *recorder = &recording->recorder;
    uint64_t tick = driver_tick(recording->driver);
    recorder_add_wait(recorder, tick);
    text_add(&recorder->lines, "# The game crashed, hung or failed here.\n");
    const GameProcess *process = &recording->game.process;
    recorder_add_wait(recorder, tick + (process->has_ended ? TICKS_PER_SECOND
                                                           : game_process_hang_ticks(process)));
    error_prepend(failure, "%s: tick %llu: ", recorder->path, (unsigned long long)tick);
    error_append(failure, "; the recording runs up to that");
}

// Signals are held back until the recording is whole, and then dropped: to end it is all they ask.
static void hold_interrupts(bool holds) {
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        sigaddset(&set, interrupts[i]);
        if (!holds)
            signal(interrupts[i], signal(interrupts[i], SIG_IGN));
    }
    sigprocmask(holds ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}

static bool record_started_game(GameRecording *recording, Error *error) {
    fprintf(stderr, "%s\n",
            line_format("%s: recording. F12 checks the frame; quit or close the window to end",
                        recording->recorder.path)
                .text);
    if (!play(recording, error) && !recording->game.process.has_quit)
        return false;
    if (game_process_silent_ticks(&recording->game.process) >= FROZEN_TICKS &&
        !recording->game.process.has_quit)
        return FAIL(error, STATUS_FAILED,
                    "the game hangs: it neither presents a frame nor looks for events");
    if (recording->recorder.is_writing)
        expect_frame(recording);
    return true;
}

bool game_record(const GameCommand *command, const char *path, Error *error) {
    GameRecording recording = {.game = {.command = command, .is_played = true}};
    Recorder *recorder = &recording.recorder;
    recording.driver = game_driver(&recording.game);
    if (!recorder_open(recorder, path, 0, error))
        return false;
    text_add(&recorder->lines, "game\n");
    hold_interrupts(true);
    bool played =
        game_driver_start(&recording.game, error) && record_started_game(&recording, error);
    bool has_failed = !played && error->status == STATUS_FAILED;
    if (has_failed)
        write_failure(&recording, error);
    if (!played && !has_failed && !recorder->length)
        remove(path); // The game never ran, and the name should stay free for another try.
    if (recorder->is_writing)
        recorder_flush(recorder);
    recorder_close(recorder);
    game_driver_stop(&recording.game);
    hold_interrupts(false);
    if (recorder->problem.status)
        *error = recorder->problem;
    return played && !recorder->problem.status;
}
