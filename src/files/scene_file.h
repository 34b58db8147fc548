// Scene files, model files shown as scenes, and the bundled scenes. docs/scenes.md gives the
// format.
#pragma once

#include "files/model_preview.h"
#include "level/versions.h"

#define DEFAULT_SCENE "yard"

bool scene_is_bundled(const char *name);
// The source, for level_load, that a scene's name stands for in the script at `script`. The
// caller frees it. NULL when memory runs out.
char *scene_source(const char *script, const char *name, const Rules *rules);
// The same for a name on the command line. The result is `name` itself or a constant.
const char *scene_source_of_argument(const char *name);
// `source` is a path or a bundled scene's name. Errors name the file and the place in it. On
// failure the level is empty.
bool level_load(Level *level, const char *source, const PreviewOptions *showing, Assets *assets,
                Error *error);
// The same, from decoded text that stands for the file at `path`.
bool level_parse(Level *level, const char *path, const Text *text, Assets *assets, Error *error);
