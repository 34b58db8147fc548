// A script's lines as words: comments, quotes, and writing a word so that it reads back the same.
#pragma once

#include "core/base/array.h"
#include "text/text.h"

// A zeroed Words is empty.
typedef struct {
    ARRAY(const char *) list;
    ARRAY(char) pool;
    const char *rest, *end; // in the line: where its second word starts, and its last one ends
} Words;

// Splits the line at *cursor, and moves that on to the next line.
bool words_read_line(Words *words, const char **cursor, Error *error);
void words_free(Words *words);

// Adds a space and the word, in quotes if it needs them.
void word_add(Text *text, const char *word);
