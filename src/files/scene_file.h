// Loads a Level from a scene file, a bundled scene or a model file. docs/scenes.md defines the
// format. A "source" is a path or a bundled scene's name.
#pragma once

#include "files/model_preview.h"
#include "level/versions.h"

#define DEFAULT_SCENE "yard"

bool scene_is_bundled(const char *name);
// Resolves a scene's name in the script at `script` to a source, for the caller to free. Returns
// NULL if memory runs out.
char *scene_source(const char *script, const char *name, const ScriptRules *rules);
// Resolves a scene's name on the command line to a source: `name` itself or a string constant.
const char *scene_source_of_argument(const char *name);
// Loads `source` into `level`. The preview options apply only to a model file. Errors name the file
// and the place in it. On failure the level is empty.
bool level_load(Level *level, const char *source, const PreviewOptions *preview, Assets *assets,
                Error *error);
// Like level_load, from a scene's decoded text. `path` is used for relative paths and messages.
bool level_parse(Level *level, const char *path, const Text *text, Assets *assets, Error *error);
