// Adds a clip to a kind: part or all of one in its model or in another file. Poses are only ever
// asked for on whole ticks, so the new clip is baked with a keyframe for each.
#pragma once

#include "model/model.h"

typedef struct {
    const char *name;
    const Model *file; // where the clip is, which may be the model itself
    uint32_t clip;     // in `file`; it must be playable
    double from, to;   // in seconds, within the clip
    bool is_in_place;  // its root motion is taken out
} ClipImport;

// Returns a request for the whole of a clip, as it is.
ClipImport clip_import_whole(const char *name, const Model *file, uint32_t clip);
// Adds the clip to `skeleton`, a copy of the model's, in place of any of that name. `root` places
// the model with Y up. `warning` is left empty unless the clip will play wrongly. After a failure
// the skeleton has the clips that it had.
bool clip_import(Skeleton *skeleton, const Model *model, const Transform *root,
                 const ClipImport *import, Line *warning, Error *error);
