// Tells whether two loads of a scene gave the same level.
#pragma once

#include "level/level.h"

// Of one that has just been loaded. It holds only within one run.
uint64_t level_fingerprint(const Level *level);
