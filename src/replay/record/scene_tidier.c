#include "replay/record/scene_tidier.h"

#include "replay/record/stretch_writer.h"

// A stretch fails when an earlier order has come out a little differently. So the stretches just
// before it are made more precise, and then ever more of them, but none before `first`. Returns the
// earliest that changed, or SIZE_MAX if none could.
static size_t sharpen(StretchWriter *writer, size_t first, size_t failed) {
    enum { FIRST_SPAN = 8, SPAN_GROWTH = 4 };
    writer->states[failed].has_failed = true;
    for (Precision precision = PRECISION_FINE; precision <= PRECISION_EXACT; precision++) {
        for (size_t span = FIRST_SPAN, from = SIZE_MAX; from != first; span *= SPAN_GROWTH) {
            size_t earliest = SIZE_MAX;
            from = failed - MIN(span, failed - first);
            for (size_t i = failed + 1; i-- > from;) {
                earliest = writer->states[i].precision < precision ? i : earliest;
                writer->states[i].precision = MAX(writer->states[i].precision, precision);
            }
            if (earliest != SIZE_MAX)
                return earliest;
        }
    }
    return SIZE_MAX;
}

static void write_stretches(StretchWriter *writer) {
    size_t first = 0; // all before this are raw
    stretch_writer_go_back(writer, (Progress){0});
    for (size_t next = 0; next < writer->transcript->stretches.count;) {
        if (stretch_writer_write(writer, next)) {
            next++;
            continue;
        }
        size_t earliest = sharpen(writer, first, next);
        if (earliest == SIZE_MAX) {
            stretch_writer_copy_through(writer, next);
            first = ++next;
        } else {
            stretch_writer_go_back(writer, writer->states[earliest].start);
            next = earliest;
        }
    }
}

bool scene_tidy(Draft *draft, const char *recording, size_t *line_count, Error *error) {
    Transcript transcript = {0};
    StretchWriter writer = {.transcript = &transcript, .draft = draft};
    bool made = transcript_make(&transcript, draft->stage, recording, draft->path, error) &&
                ((writer.states = calloc(transcript.stretches.count + 1, sizeof *writer.states)) ||
                 fail_memory(error));
    if (made)
        write_stretches(&writer);
    *line_count = transcript.line_count;
    free(writer.states);
    transcript_free(&transcript);
    return made;
}
