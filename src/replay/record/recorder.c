#include "replay/record/recorder.h"

#include "core/base/limit.h"
#include "files/folders.h"
#include "replay/run/facts.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// The camera is recorded once it has been still for this long.
enum { CAMERA_SETTLE_TICKS = 10 };

bool recorder_open(Recorder *recorder, const char *path, uint64_t tick, Error *error) {
    *recorder = (Recorder){0};
    if (!path_make_folders_for(path, error))
        return false;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return FAIL(error, STATUS_SYSTEM, "%s: cannot record: %s", path,
                    errno == EEXIST ? "the file exists, and a recording never overwrites one"
                                    : strerror(errno));
    *recorder = (Recorder){.path = path, .file = file, .is_writing = true, .tick = tick};
    text_printf(&recorder->lines, "version %d\n", rules_newest()->version);
    return true;
}

void recorder_stop(Recorder *recorder, const char *cause) {
    error_set(&recorder->problem, STATUS_SYSTEM, "%s: the recording stops here: %s", recorder->path,
              cause);
    recorder->is_writing = false;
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

bool recorder_flush(Recorder *recorder) {
    int cause = 0;
    if (recorder->tick > LIMIT_TICKS)
        recorder_stop(recorder, "it is past the limit of " LIMIT_TICKS_TEXT);
    else if (recorder->length + recorder->lines.length > LIMIT_TEXT_BYTES)
        recorder_stop(recorder, "it is past the limit of " LIMIT_TEXT_BYTES_TEXT);
    else if ((cause = recorder->lines.failed ? ENOMEM : append_lines(recorder)))
        recorder_stop(recorder, strerror(cause));
    text_clear(&recorder->lines);
    return recorder->is_writing;
}

bool recorder_close(Recorder *recorder) {
    bool closed = !recorder->path || close(recorder->file) == 0;
    if (!closed)
        recorder_stop(recorder, strerror(errno));
    recorder->is_writing = false;
    text_free(&recorder->lines);
    return closed;
}

void recorder_add_wait(Recorder *recorder, uint64_t tick) {
    if (tick > recorder->tick)
        text_printf(&recorder->lines, "wait %llu\n", (unsigned long long)(tick - recorder->tick));
    recorder->tick = tick;
}

void recorder_expect(Recorder *recorder, Driver driver, Fact fact, const char *name) {
    Text value = {0};
    Error unused;
    if (fact_write(driver, &(Command){.fact = fact, .name = name}, &value, &unused)) {
        recorder_add_wait(recorder, driver_tick(driver));
        text_printf(&recorder->lines, "expect %s\n", text_string(&value));
    }
    recorder->lines.failed |= value.failed;
    text_free(&value);
}

void recorder_expect_selection(Recorder *recorder, Driver driver) {
    recorder_add_wait(recorder, driver_tick(driver));
    fact_add_selection_checks(driver, "expect", &recorder->lines);
}

// A game that has no camera just now is taken to have kept the last.
static CameraFact measure_camera(const Recorder *recorder, Driver driver) {
    FactValue value = {0};
    Error unused;
    return DRIVE(driver, measure, &(Command){.fact = FACT_CAMERA}, &value, &unused)
               ? (CameraFact){value.position, value.forward}
               : recorder->seen_camera;
}

static bool is_same_camera(CameraFact a, CameraFact b) {
    return vec3_equal(a.position, b.position) && vec3_equal(a.forward, b.forward);
}

void recorder_accept_camera(Recorder *recorder, Driver driver) {
    recorder->checked_camera = recorder->seen_camera = measure_camera(recorder, driver);
}

bool recorder_note_camera(Recorder *recorder, Driver driver, bool is_last) {
    CameraFact camera = measure_camera(recorder, driver);
    if (!is_same_camera(camera, recorder->seen_camera))
        recorder->camera_moved_tick = driver_tick(driver);
    recorder->seen_camera = camera;
    if (is_same_camera(camera, recorder->checked_camera))
        return false;
    if (!is_last && driver_tick(driver) - recorder->camera_moved_tick < CAMERA_SETTLE_TICKS)
        return true;
    recorder->checked_camera = camera;
    recorder_expect(recorder, driver, FACT_CAMERA, NULL);
    return false;
}
