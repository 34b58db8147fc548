// Tracks the files that the scripts of one run read, so that no output image overwrites one of
// them, in whatever order the scripts run. Scripts and scenes are scanned lazily, when an image is
// about to be written. A zeroed Inputs is empty.
#pragma once

#include "model/assets.h"

// The first `expect frame` line that names an image.
typedef struct {
    const char *script; // borrowed for the whole run
    size_t line;
    bool is_shared; // other lines name it too
} Reference;

typedef struct {
    ARRAY(const char *) unread_scripts; // borrowed paths of the scripts not yet scanned
    Names references;         // canonical paths of the images that `expect frame` lines name
    ARRAY(Reference) readers; // parallel to `references`
    Names scenes;             // the sources of the scripts' scenes
    size_t scenes_surveyed;   // how many of `scenes` have their files in `scene_files`
    Names scene_files;        // canonical paths of models, textures and heightmaps
} Inputs;

// The functions below return false only if memory runs out. A script or scene that cannot be read
// is skipped here, and reported when it runs.

// Registers a script of the run, to be scanned later. `path` is borrowed.
bool inputs_add_script(Inputs *inputs, const char *path, Error *error);
// Records the scenes and reference images that a script's text names. A piped script can be read
// only once, so its runner must call this.
bool inputs_add_text(Inputs *inputs, const char *path, const char *text, Error *error);
// Finds the first `expect frame` that names the file. If there is none, reader->script is NULL.
bool inputs_find_reference(Inputs *inputs, const char *canonical, Reference *reader, Error *error);
// Sets *is_read to whether any scene of the run reads the file. Loads every scene to find out,
// except `loaded_scene`, which may be NULL, and whose files are already in `loaded`.
bool inputs_find_scene_file(Inputs *inputs, const char *canonical, const Assets *loaded,
                            const char *loaded_scene, bool *is_read, Error *error);
void inputs_free(Inputs *inputs);
