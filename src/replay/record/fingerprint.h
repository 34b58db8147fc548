// Hashes a level, so that the recorder can tell whether a reload changed the scene.
#pragma once

#include "level/level.h"

// Returns an FNV-1a hash of a freshly loaded level. It is comparable only within one process.
uint64_t level_fingerprint(const Level *level);
