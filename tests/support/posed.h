// A ring with a random skin and morph targets, and random poses for it.
#pragma once

#include "support.h"

enum { POSED_JOINTS = 7, POSED_TARGETS = 3, MAX_POSED = 64 };

// To release.
Mesh *skinned_ring(void);
// Gives every entity that has the scene's mesh `rigid` the ring instead, in a new random pose. A
// scene has at most MAX_POSED entities.
void pose_at_random(Scene *scene, uint32_t rigid);
// The same entities as rigid copies in those poses. Free it.
Scene scene_baked(const Scene *scene);
