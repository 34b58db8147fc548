// Patterns for entities' names, such as `guard-*`, in which * stands for any characters. A word
// that is itself an entity's name is never a pattern.
#pragma once

#include "replay/run/driver.h"

// Adds to `expanded` each word, or for a pattern each name that it matches, in the scene's order. A
// pattern that matches nothing is STATUS_FAILED.
bool name_patterns_expand(Driver driver, const char *const *words, size_t count, Names *expanded,
                          Error *error);
// Appends words that expand to exactly `members`, which are among `all`: a pattern for each whole
// family, such as guard-0 to guard-11, and the other names. Returns false, appending nothing, if
// that takes more than `max_words`.
bool name_patterns_write(const Names *all, const Names *members, size_t max_words, Text *line);
