// The pictures that one run writes. None may replace a file that the run reads, and none is lost to
// a later one of the same name. A zeroed Outputs is empty.
#pragma once

#include "replay/run/inputs.h"
#include "stage/stage.h"

typedef enum {
    PURPOSE_SCREENSHOT,
    PURPOSE_FAILURE,  // shows why a line failed
    PURPOSE_REFERENCE // of `expect frame`, under --update or --accept
} PicturePurpose;

// The line that writes a picture.
typedef struct {
    const char *script, *label; // borrowed for the whole run; see ScriptResult
    size_t line;
    PicturePurpose purpose;
} Writer;

typedef struct {
    Writer writer; // its script is NULL if nothing has been written
    Text replaced; // the old reference image's bytes, for as long as they may have to be put back
} Output;

typedef struct {
    Inputs inputs;          // the run adds its scripts to these
    Names paths;            // canonical
    ARRAY(Output) pictures; // by path
} Outputs;

// A reference image must stay the same picture for the rest of the run: a second, different one is
// an error that puts the old file back. Any other picture of an earlier script is moved aside, with
// a warning.
bool outputs_save(Outputs *outputs, const Stage *stage, const Image *image, const char *path,
                  Writer writer, Error *error);
// For a reference image that a line has matched, so that no other picture replaces it in this run.
bool outputs_keep(Outputs *outputs, const char *path, Writer writer, Error *error);
// For a picture that its writer has taken back.
void outputs_forget(Outputs *outputs, const char *canonical);
void outputs_free(Outputs *outputs);
