// Which pieces of a model are drawn, and what each of them moves with.
#pragma once

#include "model/model.h"

// How a kind takes its model.
typedef struct {
    Transform root;
    const bool *hidden; // by node: it is left out with all below it. May be NULL
} Fit;

// One piece, where one node puts it.
typedef struct {
    const Primitive *primitive;
    uint32_t node;
    Transform baked;      // applied to its vertices once and for all
    uint32_t joint;       // that it follows; with a skin, that its vertices without weights do
    uint32_t first_joint; // of its skin, or NO_INDEX
    uint64_t sort_key;
} Placement;

// Zeroed, there are none.
typedef struct {
    ARRAY(Placement) list; // by material, with the see-through ones last
    Rig *rig;              // one reference
    bool needs_skin;       // some piece has joints or morph targets, or a clip moves it
} Placements;

// Free them whether or not it succeeds.
bool placements_find(Placements *placements, const Model *model, const Fit *fit, Error *error);
void placements_free(Placements *placements);
