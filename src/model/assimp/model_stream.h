// Opens a model's file as Assimp should see it. Text that has a byte-order mark, or is UTF-16, is
// served from memory as plain UTF-8.
#pragma once

#include "text/text.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    Text held; // the memory that `file` reads; empty if it reads from disk
} ModelStream;

// Opens the file at `path`. After a failure there is nothing to close.
bool model_stream_open(ModelStream *stream, const char *path, Error *error);
// Opens a stream on `text`, and takes ownership of it even on failure.
bool model_stream_from_text(ModelStream *stream, Text text, Error *error);
void model_stream_close(ModelStream *stream);
// Reads a whole text file, and decodes it as above. Free `text` even after a failure.
bool model_text_read(const char *path, Text *text, Error *error);
