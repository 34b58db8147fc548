// Where to look for a selection that may lie far apart.
#pragma once

#include "core/scene/scene.h"

// The middle of the largest cluster of the selected, where gaps under about `link` do not part
// them. Some are selected.
Vec3 cluster_center(const Scene *scene, double link);
