// The script tokeniser: splits a line into words, handling comments and quotes, and writes a word
// so that it reads back the same.
#pragma once

#include "core/base/array.h"
#include "text/text.h"

// A zeroed Words is empty.
typedef struct {
    ARRAY(const char *) list; // points into `pool`; valid until the next line is read
    ARRAY(char) pool;
    const char *rest, *end; // in the source: the second word's start and the last word's end
} Words;

// Splits the line at *cursor into `words`, and advances *cursor to the next line. Fails on bad
// quoting, or if memory runs out.
bool words_read_line(Words *words, const char **cursor, Error *error);
void words_free(Words *words);

// Appends a space and the word, in quotes if it needs them.
void word_add(Text *text, const char *word);
