// Compares the default poses of a model and a file of clips whose nodes have been paired. A bone,
// here, runs from a paired node to a paired child; its length, and its direction in the upper
// node's own axes, are the same in any pose.
#pragma once

#include "model/model.h"

typedef struct {
    const Model *model, *file;
    const uint32_t *sources;           // by the model's node: the file's, or NO_INDEX
    Transform *model_rest, *file_rest; // by node, in model space
} RigPair;

typedef struct {
    double scale;   // the model's units of length for each of the file's
    Transform turn; // the quarter turns about Y that make the file's body face as the model's
    bool has_same_lengths; // after that scale
    bool has_other_axes;   // its nodes' axes lie another way along their bones
    bool has_same_rest;    // its bones point the same ways in model space, after that turn
} RigLikeness;

// Returns false if memory runs out.
bool rig_likeness(const RigPair *pair, RigLikeness *likeness);
