// A model as one mesh, with a part for each material.
#pragma once

#include "model/placements.h"

// It has one reference to each.
typedef struct {
    Mesh *still; // rigid, in the model's default pose
    Skeleton *skeleton;
    // Both NULL unless a clip moves something that is drawn.
    Mesh *rigged; // its bounds are the still one's; its vertices mean nothing without a pose
    Rig *rig;
} Figure;

// The model is sound.
bool figure_make(Figure *figure, const Model *model, const Fit *fit, Error *error);
Figure figure_retain(const Figure *figure);
void figure_release(Figure *figure);
