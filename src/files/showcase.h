// The scene that shows a model file: five of it on a floor.
#pragma once

#include "level/level.h"
#include "model/assets.h"

// `level` comes empty, and is so again on failure.
bool showcase_make(Level *level, const char *path, Assets *assets, Error *error);
