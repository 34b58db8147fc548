// The pictures that one run has written, so that none is lost to a later one of the same name. A
// zeroed Outputs has none.
#pragma once

#include "core/base/image.h"
#include "level/names.h"

// The line that writes a picture.
typedef struct {
    const char *script, *label; // borrowed for the whole run; see Case
    size_t line;
    bool is_reference; // `expect frame` under --update
} Writer;

typedef struct {
    Names paths; // with no links or dots left in them
    ARRAY(Writer) writers;
} Outputs;

// A reference image must stay the same picture for the rest of the run. Any other picture of an
// earlier script is moved aside, with a warning.
bool outputs_save(Outputs *outputs, const Image *image, const char *path, Writer writer,
                  Error *error);
// For a reference image that a line has matched, so that no other picture replaces it in this run.
bool outputs_keep(Outputs *outputs, const char *path, Writer writer, Error *error);
void outputs_free(Outputs *outputs);
