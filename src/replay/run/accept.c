#include "replay/run/accept.h"

#include "core/base/limit.h"
#include "files/output_file.h"
#include "model/file_bytes.h"
#include "model/path.h"

#include <limits.h>
#include <string.h>

enum { LONGEST_LISTED = 160 };

static const char *ellipsis(const Text *text) {
    return text->length > LONGEST_LISTED ? "..." : "";
}

bool accept_fact(Acceptance *acceptance, Driver driver, const Script *script, const char *text,
                 const Command *command, Error *error) {
    Text found = {0}, expected = {0};
    bool accepted = (!command->is_negated || fact_check_names(driver, command, error)) &&
                    fact_write(driver, command, &found, error);
    // `goal NAME none` takes no tolerance.
    if (command->within && !string_ends_with(text_string(&found), " none"))
        text_printf(&found, " within %s", command->within);
    Splice splice = {(size_t)(script->words.rest - text), (size_t)(script->words.end - text),
                     found.bytes};
    accepted = accepted &&
               ((!found.failed && ARRAY_PUSH(&acceptance->splices, splice)) || fail_memory(error));
    fact_write_expected(command, &expected);
    if (accepted)
        text_printf(&acceptance->changes, "%s\n",
                    line_format("%s:%zu: accepted '%.*s%s' in place of '%.*s%s'", script->path,
                                script->line, LONGEST_LISTED, found.bytes, ellipsis(&found),
                                LONGEST_LISTED, text_string(&expected), ellipsis(&expected))
                        .text);
    else
        text_free(&found);
    text_free(&expected);
    return accepted;
}

bool accept_frame(Acceptance *acceptance, Image *frame, const char *path, ImageOrigin origin,
                  Error *error) {
    origin.purpose = PURPOSE_REFERENCE;
    AcceptedFrame accepted = {strdup(path), path_canonical(path), frame, .origin = origin};
    if (!accepted.path || !accepted.canonical || !ARRAY_PUSH(&acceptance->frames, accepted)) {
        free(accepted.path);
        free(accepted.canonical);
        return fail_memory(error);
    }
    image_retain(frame);
    text_printf(
        &acceptance->changes, "%s\n",
        line_format("%s:%zu: accepted the frame as %s", origin.script, origin.line, path).text);
    return true;
}

bool accept_find_frame(const Acceptance *acceptance, const char *path, const AcceptedFrame **found,
                       Error *error) {
    char *canonical = path_canonical(path);
    if (!canonical)
        return fail_memory(error);
    *found = NULL;
    for (size_t i = 0; i < acceptance->frames.count && !*found; i++)
        if (strcmp(acceptance->frames.items[i].canonical, canonical) == 0)
            *found = &acceptance->frames.items[i];
    free(canonical);
    return true;
}

static bool check_unchanged(const char *path, const Text *bytes, const Text *text, Error *error) {
    Text now = {0};
    text_add_bytes(&now, bytes->bytes, bytes->length);
    bool same = (!now.failed || fail_memory(error)) && text_decode(path, &now, error) &&
                (strcmp(text_string(&now), text_string(text)) == 0 ||
                 FAIL_INPUT(error, "%s: it was edited while it ran, so nothing is accepted", path));
    text_free(&now);
    return same;
}

// Makes the script's new bytes, in its own encoding.
static bool splice_script(const Acceptance *acceptance, const char *path, const Text *text,
                          Text *rewritten, Error *error) {
    Text bytes = {0};
    bool read =
        (path_is_file(path) || FAIL_INPUT(error, "%s: --accept can rewrite only a file", path)) &&
        file_read(path, LIMIT_TEXT_BYTES, LIMIT_TEXT_BYTES_TEXT, &bytes, error) &&
        check_unchanged(path, &bytes, text, error);
    if (read)
        text_splice(&bytes, acceptance->splices.items, acceptance->splices.count, rewritten);
    text_free(&bytes);
    return read && (!rewritten->failed || fail_memory(error));
}

static bool write_frame(AcceptedFrame *accepted, Outputs *outputs, const Stage *stage,
                        Error *error) {
    return ((!path_is_file(accepted->path) ||
             file_read(accepted->path, INT_MAX, "2 GiB", &accepted->replaced, error)) &&
            outputs_save(outputs, stage, accepted->frame, accepted->path, accepted->origin,
                         error)) ||
           FAIL_AT(error, "%s:%zu: ", accepted->origin.script, accepted->origin.line);
}

// Restores the old image, or removes a new one. Appends to `failure` if restoring fails.
static void undo_frame(const AcceptedFrame *accepted, Outputs *outputs, Error *failure) {
    const Text *old = &accepted->replaced;
    Error error;
    outputs_forget(outputs, accepted->canonical);
    if (!old->bytes)
        remove(accepted->path);
    else if (!file_write(accepted->path, old->bytes, old->length, REPLACE_PNG, &error))
        error_append(failure, "; the new image stays, because %s", error.message);
}

bool accept_write(Acceptance *acceptance, Outputs *outputs, const Stage *stage, const char *path,
                  const Text *text, FILE *listed, Error *error) {
    bool changes_text = acceptance->splices.count > 0;
    Text rewritten = {0};
    bool written = !changes_text || splice_script(acceptance, path, text, &rewritten, error);
    size_t frames_written = 0;
    while (written && frames_written < acceptance->frames.count) {
        written = write_frame(&acceptance->frames.items[frames_written], outputs, stage, error);
        frames_written += written;
    }
    written = written && (!changes_text || file_write(path, rewritten.bytes, rewritten.length,
                                                      REPLACE_SOURCE, error));
    while (!written && frames_written)
        undo_frame(&acceptance->frames.items[--frames_written], outputs, error);
    if (written && acceptance->changes.length)
        fputs(text_string(&acceptance->changes), listed);
    text_free(&rewritten);
    return written;
}

void accept_free(Acceptance *acceptance) {
    for (size_t i = 0; i < acceptance->splices.count; i++)
        free(acceptance->splices.items[i].text);
    ARRAY_FREE(&acceptance->splices);
    for (size_t i = 0; i < acceptance->frames.count; i++) {
        AcceptedFrame *accepted = &acceptance->frames.items[i];
        free(accepted->path);
        free(accepted->canonical);
        image_release(accepted->frame);
        text_free(&accepted->replaced);
    }
    ARRAY_FREE(&acceptance->frames);
    text_free(&acceptance->changes);
}
