// "Did you mean": finds the known word nearest to a mistyped one, by edit distance.
#pragma once

#include "core/base/error.h"

#include <stddef.h>

// Start with {.typed = word}, then offer every known word. The words must outlive it.
typedef struct {
    const char *typed, *nearest;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *known);
// Returns whether the nearest word is similar enough to be worth suggesting.
bool suggestion_is_close(const Suggestion *suggestion);
// Sets the error "unknown WHAT 'typed'", and suggests the nearest word if it is close.
void suggestion_report(const Suggestion *suggestion, const char *what, Error *error);

// Returns the index of `typed` among the NULL-terminated `words`, ignoring case. Otherwise returns
// -1, with an error that suggests the nearest word or lists them all.
int word_choose(const char *typed, const char *const *words, const char *what, Error *error);
// Sets word_choose's error, for a word that is known not to be among `words`.
void word_report_unknown(const char *typed, const char *const *words, const char *what,
                         Error *error);

// Appends a list of names to an error's message, for as long as there is room. Initialise `error`
// and `rest`, and zero the counts.
typedef struct {
    Error *error;
    const char *rest; // tells the user where to find the names that do not fit
    size_t listed, left_out;
} NameList;

// Appends the name if it fits. Ignores an empty name.
void name_list_add(NameList *list, const char *name);
// Appends the number of names left out, or "none" if the list is empty.
void name_list_end(const NameList *list);
