// A model as one mesh, with a part for each material.
#pragma once

#include "model/placements.h"

// It has one reference to each.
typedef struct {
    Mesh *still; // rigid, in the model's default pose
} Figure;

// The model is sound.
bool figure_make(Figure *figure, const Model *model, const Fit *fit, Error *error);
void figure_release(Figure *figure);
