// "Did you mean": finds the known word nearest to a mistyped one.
#pragma once

#include "core/base/error.h"

#include <stddef.h>

// Start with {.typed = word}, then offer every known word. The words must outlive it.
typedef struct {
    const char *typed, *nearest;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *known);
bool suggestion_is_close(const Suggestion *suggestion);
// Sets "unknown WHAT 'typed'", with the nearest word if one is close.
void suggestion_report(const Suggestion *suggestion, const char *what, Error *error);

// The index of `typed` among NULL-terminated `words`, ignoring case. Otherwise -1, and an error
// that suggests the nearest word or lists them all.
int word_choose(const char *typed, const char *const *words, const char *what, Error *error);
// Sets that same error for a word that is known not to be among them.
void word_report_unknown(const char *typed, const char *const *words, const char *what,
                         Error *error);

// Names added to an error's message for as long as it has room. Start with the first two set.
typedef struct {
    Error *error;
    const char *rest; // where to find those that do not fit
    size_t listed, left_out;
} NameList;

// Ignores an empty name.
void name_list_add(NameList *list, const char *name);
void name_list_end(const NameList *list);
