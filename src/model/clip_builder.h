// Adds a clip to a model, for every reader alike: open it, add its channels, close it.
#pragma once

#include "model/model.h"

// With no name, it is called by its number.
bool clip_builder_begin(Model *model, const char *name, Error *error);
// Room for that many numbers among the skeleton's keys. It lasts until the next call.
float *clip_builder_add_keys(Model *model, size_t count, uint32_t *first, Error *error);
// Its times and values are among the keys already. Fails if they make no sense.
bool clip_builder_add_channel(Model *model, Channel channel, Error *error);
// A clip must last at least until then.
bool clip_builder_extend_to(Model *model, double seconds, Error *error);
// A clip that could not be read stays, with `error` as its fault and a warning, so that the model
// still opens. Only a lack of memory is then a failure.
bool clip_builder_end(Model *model, bool was_read, Error *error);
