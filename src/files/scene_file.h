// Scene files, model files shown as scenes, and the bundled scenes. docs/scenes.md gives the
// format.
#pragma once

#include "files/showcase.h"

#define DEFAULT_SCENE "yard"

bool scene_is_bundled(const char *name);
// `source` is a path or a bundled scene's name. Errors name the file and the place in it. On
// failure the level is empty.
bool level_load(Level *level, const char *source, const Showing *showing, Assets *assets,
                Error *error);
// The same, from decoded text that stands for the file at `path`.
bool level_parse(Level *level, const char *path, const Text *text, Assets *assets, Error *error);
