// Serialises a model, to carry it from the sandbox's child process to the parent. The bytes are the
// structs as they lie in memory, so they are not a file format.
#pragma once

#include "model/model.h"
#include "model/sandbox.h"

// Appends the model to `output`, whose `failed` is set if memory runs out.
void model_pack(Model *model, Text *output);
// Returns a model for the caller to validate and free. Returns NULL if the bytes are not exactly
// one model, or if memory runs out.
Model *model_unpack(Unpacker *unpacker);
