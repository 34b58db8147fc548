// Builds a model's animation clips, for every file format alike. Begin a clip, add its keyframes
// and channels, and end it. Each function works on the clip that was begun last.
#pragma once

#include "model/model.h"

// Appends an empty clip. If `name` is empty, the clip is named by its index. Fails if memory runs
// out.
bool clip_builder_begin(Skeleton *skeleton, const char *name, Error *error);
// Gives the clip another name, or if that is empty the name `number`. Call it straight after
// clip_builder_begin.
bool clip_builder_add_alias(Skeleton *skeleton, const char *name, size_t number, Error *error);
// Appends `count` floats to the skeleton's keys for the caller to fill in, and sets *first to their
// index. The pointer is valid until the next call. Returns NULL past the limit, or if memory runs
// out.
float *clip_builder_add_keys(Skeleton *skeleton, size_t count, uint32_t *first, Error *error);
// Adds a channel of at least one keyframe, whose times and values are among the keys already, and
// lengthens the clip to hold it. Fails if the times decrease, or a number is not finite or is too
// large.
bool clip_builder_add_channel(Skeleton *skeleton, Channel channel, Error *error);
// Makes the clip last at least `seconds`, to the nearest tick. Fails past the limit on ticks.
bool clip_builder_extend_to(Skeleton *skeleton, double seconds, Error *error);
// Ends the clip. If `was_read` is false, the clip stays without channels, with `error` as its fault
// and a warning, so that the model still opens. Returns false only if memory ran out.
bool clip_builder_end(Model *model, bool was_read, Error *error);
