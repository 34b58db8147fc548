// Writes the images of one run, and guards against clashes: no image may overwrite a file that the
// run reads, and no script's image is lost to another script's of the same name. A zeroed Outputs
// is empty.
#pragma once

#include "replay/run/inputs.h"
#include "stage/stage.h"

typedef enum {
    PURPOSE_SCREENSHOT,
    PURPOSE_FAILURE,  // shows why a line failed
    PURPOSE_REFERENCE // of `expect frame`, under --update or --accept
} PicturePurpose;

// The script line that writes an image, and why.
typedef struct {
    const char *script, *label; // borrowed for the whole run; see ScriptResult
    size_t line;
    PicturePurpose purpose;
} ImageOrigin;

// What the run has written to one path.
typedef struct {
    ImageOrigin origin; // origin.script is NULL if nothing has been written
    Text replaced;      // the old reference image's bytes, in case they must be restored
} Output;

typedef struct {
    Inputs inputs;          // the run adds its scripts to these
    Names paths;            // canonical
    ARRAY(Output) pictures; // parallel to `paths`
} Outputs;

// Saves `image` as a PNG at `path`, or fails if that would clash. A reference image must stay the
// same for the rest of the run: a second, different one is an error that restores the old file. Any
// other image that an earlier script wrote there is renamed, with a warning.
bool outputs_save(Outputs *outputs, const Stage *stage, const Image *image, const char *path,
                  ImageOrigin origin, Error *error);
// Protects a reference image that a line has matched, so that no different image replaces it in
// this run. Returns false if memory runs out.
bool outputs_keep(Outputs *outputs, const char *path, ImageOrigin origin, Error *error);
// Forgets that an image was written, after the write has been rolled back.
void outputs_forget(Outputs *outputs, const char *canonical);
void outputs_free(Outputs *outputs);
