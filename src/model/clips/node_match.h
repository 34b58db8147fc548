// Pairs a model's nodes with those of a file of clips, by name. Exporters add prefixes and numbers
// to names, and change their case and punctuation, so looser spellings are tried in turn.
#pragma once

#include "model/model.h"

// Sets sources[i] to the node of `file` that the model's node i stands for, or to NO_INDEX. No node
// is used twice. Fails only if memory runs out.
bool node_match(const Model *model, const Model *file, uint32_t *sources, Error *error);
