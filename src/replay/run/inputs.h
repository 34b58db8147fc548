// The files that the scripts of one run read, so that no picture replaces one of them, in whatever
// order the scripts run. Nothing is read until a picture is about to be written. A zeroed Inputs is
// empty.
#pragma once

#include "model/assets.h"

// The first `expect frame` line that names an image.
typedef struct {
    const char *script; // borrowed for the whole run
    size_t line;
    bool is_shared; // other lines name it too
} Reference;

typedef struct {
    ARRAY(const char *) unread_scripts;
    Names references;         // canonical paths of the images that `expect frame` lines name
    ARRAY(Reference) readers; // in the same order
    Names scenes;             // the sources of the scripts' scenes
    size_t scenes_surveyed;   // so many of those have their files in `scene_files`
    Names scene_files;        // canonical paths of models, textures and heightmaps
} Inputs;

// Every function that returns bool fails only for want of memory. A script or scene that cannot be
// read is passed over here, and reported when it runs.

// Adds a script of the run. Its path is borrowed.
bool inputs_add_script(Inputs *inputs, const char *path, Error *error);
// Adds what a script's text names. A script that comes through a pipe can be read only once, so its
// runner must do this.
bool inputs_add_text(Inputs *inputs, const char *path, const char *text, Error *error);
// Finds the first `expect frame` that names the file. Without one, reader->script is NULL.
bool inputs_find_reference(Inputs *inputs, const char *canonical, Reference *reader, Error *error);
// Finds whether a scene of the run reads the file, by loading every scene but `loaded_scene`, whose
// files are in `loaded`.
bool inputs_find_scene_file(Inputs *inputs, const char *canonical, const Assets *loaded,
                            const char *loaded_scene, bool *is_read, Error *error);
void inputs_free(Inputs *inputs);
