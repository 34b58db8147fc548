// A model's file as Assimp should see it. Text that has a byte-order mark, or is UTF-16, is served
// from memory as plain UTF-8.
#pragma once

#include "text/text.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    Text held; // what `file` reads, unless that is the disk
} ModelStream;

bool model_stream_open(ModelStream *stream, const char *path, Error *error);
// Serves `text`, which it takes over.
bool model_stream_from_text(ModelStream *stream, Text text, Error *error);
void model_stream_close(ModelStream *stream);
// The whole of a file that is known to be text, decoded.
bool model_text_read(const char *path, Text *text, Error *error);
