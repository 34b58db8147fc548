#include "replay/accept.h"

#include "core/base/limit.h"
#include "files/output_file.h"
#include "model/file_bytes.h"
#include "model/path.h"

#include <string.h>

enum { LONGEST_LISTED = 160 };

static const char *ellipsis(const Text *text) {
    return text->length > LONGEST_LISTED ? "..." : "";
}

bool accept_fact(Acceptance *acceptance, Stage *stage, const Script *script, const char *text,
                 const Command *command, Error *error) {
    Text found = {0}, expected = {0};
    bool accepted = (!command->is_negated || fact_knows_names(&stage->level, command, error)) &&
                    fact_write(stage, command, &found, error);
    if (command->within)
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

static bool check_unchanged(const char *path, const Text *bytes, const Text *text, Error *error) {
    Text now = {0};
    text_add_bytes(&now, bytes->bytes, bytes->length);
    bool same = (!now.failed || fail_memory(error)) && text_decode(path, &now, error) &&
                (strcmp(text_string(&now), text_string(text)) == 0 ||
                 FAIL_INPUT(error, "%s: it was edited while it ran, so nothing is accepted", path));
    text_free(&now);
    return same;
}

bool accept_write(const Acceptance *acceptance, const char *path, const Text *text, FILE *listed,
                  Error *error) {
    if (!acceptance->splices.count)
        return true;
    Text bytes = {0}, rewritten = {0};
    bool written =
        (path_is_file(path) || FAIL_INPUT(error, "%s: --accept can rewrite only a file", path)) &&
        file_read(path, LIMIT_TEXT_BYTES, LIMIT_TEXT_BYTES_TEXT, &bytes, error) &&
        check_unchanged(path, &bytes, text, error);
    if (written)
        text_splice(&bytes, acceptance->splices.items, acceptance->splices.count, &rewritten);
    written = written && (!rewritten.failed || fail_memory(error)) &&
              file_write(path, rewritten.bytes, rewritten.length, REPLACE_SOURCE, error);
    if (written)
        fputs(text_string(&acceptance->changes), listed);
    text_free(&bytes);
    text_free(&rewritten);
    return written;
}

void accept_free(Acceptance *acceptance) {
    for (size_t i = 0; i < acceptance->splices.count; i++)
        free(acceptance->splices.items[i].text);
    ARRAY_FREE(&acceptance->splices);
    text_free(&acceptance->changes);
}
