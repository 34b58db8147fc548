// Flattens a Model into one Mesh, with a part for each material. Static node transforms are baked
// into the vertices, and animated nodes become joints, so that all animation is skinning or
// morphing.
#pragma once

#include "model/placements.h"

// The meshes of a model under one Fit. Holds one reference to each member.
typedef struct {
    Mesh *still; // rigid, in the model's default pose
    Skeleton *skeleton;
    // Both NULL unless a clip moves something that is drawn.
    Mesh *rigged; // skinned; has the still mesh's bounds, and its vertices need a pose
    Rig *rig;
} FittedModel;

// Builds the meshes of a model that has passed model_validate. After a failure, *fitted_model is
// zeroed.
bool fitted_model_make(FittedModel *fitted_model, const Model *model, const Fit *fit, Error *error);
// Returns a copy that holds references of its own.
FittedModel fitted_model_retain(const FittedModel *fitted_model);
void fitted_model_release(FittedModel *fitted_model);
