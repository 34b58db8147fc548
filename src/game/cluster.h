// Finds where to centre the camera on a selection whose units may lie far apart.
#pragma once

#include "core/scene/scene.h"

// The mean position of the largest cluster of selected entities. A world-space gap of less than
// about `link` does not split a cluster. At least one entity must be selected.
Vec3 cluster_center(const Scene *scene, double link);
