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
} FittedModel;

// The model is sound.
bool fitted_model_make(FittedModel *fitted_model, const Model *model, const Fit *fit, Error *error);
FittedModel fitted_model_retain(const FittedModel *fitted_model);
void fitted_model_release(FittedModel *fitted_model);
