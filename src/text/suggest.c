#include "text/suggest.h"

#include "core/base/array.h"
#include "text/text.h"

#include <string.h>

enum { LONGEST_COMPARED = 64 };

// Restricted Damerau-Levenshtein distance: swapping two neighbouring letters counts as one edit.
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST_COMPARED), columns = strnlen(b, LONGEST_COMPARED);
    unsigned char cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t j = 0; j <= columns; j++)
        cost[0][j] = (unsigned char)j;
    for (size_t i = 1; i <= rows; i++) {
        cost[i][0] = (unsigned char)i;
        for (size_t j = 1; j <= columns; j++) {
            int best = cost[i - 1][j - 1] + (ascii_lower(a[i - 1]) != ascii_lower(b[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(Suggestion *suggestion, const char *known) {
    size_t distance = edit_distance(suggestion->typed, known);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

// Returns the length of the common prefix up to a dot. That prefix does not count towards
// similarity, or key.stop would be close to key.help.
static size_t shared_group(const char *a, const char *b) {
    size_t shared = 0;
    for (size_t i = 0; a[i] && ascii_lower(a[i]) == ascii_lower(b[i]); i++)
        shared = a[i] == '.' ? i + 1 : shared;
    return shared;
}

bool suggestion_is_close(const Suggestion *suggestion) {
    if (!suggestion->nearest)
        return false;
    size_t longer = MAX(strlen(suggestion->typed), strlen(suggestion->nearest)) -
                    shared_group(suggestion->typed, suggestion->nearest);
    return suggestion->distance <= MIN(longer, LONGEST_COMPARED) / 2;
}

void suggestion_report(const Suggestion *suggestion, const char *what, Error *error) {
    error_set(error, STATUS_BAD_INPUT, "unknown %s '%.200s'", what, suggestion->typed);
    if (suggestion_is_close(suggestion))
        error_append(error, "; did you mean '%.200s'?", suggestion->nearest);
}

void word_report_unknown(const char *typed, const char *const *words, const char *what,
                         Error *error) {
    Suggestion suggestion = {.typed = typed};
    for (size_t i = 0; words[i]; i++)
        suggestion_offer(&suggestion, words[i]);
    suggestion_report(&suggestion, what, error);
    if (!suggestion_is_close(&suggestion))
        for (size_t i = 0; words[i]; i++)
            error_append(error, "%s%s", i ? ", " : "; use one of: ", words[i]);
}

int word_choose(const char *typed, const char *const *words, const char *what, Error *error) {
    for (int i = 0; words[i]; i++)
        if (string_equal_nocase(typed, words[i]))
            return i;
    word_report_unknown(typed, words, what, error);
    return -1;
}

void name_list_add(NameList *list, const char *name) {
    const size_t kept_for_place = 400; // bytes, for the FILE:LINE and key that callers prepend
    if (!name[0])
        return;
    if (strlen(list->error->message) + strlen(name) + kept_for_place > sizeof list->error->message)
        list->left_out++;
    else
        error_append(list->error, "%s%s", list->listed++ ? ", " : "", name);
}

void name_list_end(const NameList *list) {
    if (list->left_out)
        error_append(list->error, " and %zu more (%s)", list->left_out, list->rest);
    else if (!list->listed)
        error_append(list->error, "none");
}
