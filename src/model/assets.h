// Models and textures by path, each read once however many kinds and scripts use it. With only its
// listener set, an Assets is empty.
#pragma once

#include "core/base/error.h"
#include "core/scene/mesh.h"
#include "model/listener.h"

typedef struct {
    char *path;
    Mesh *mesh;
    Image *image;
} Asset;

typedef struct {
    Listener listener;
    ARRAY(Asset) loaded;
} Assets;

// Both lend their result; retain it to keep it past assets_forget.
Mesh *assets_model(Assets *assets, const char *path, Error *error);
Image *assets_texture(Assets *assets, const char *path, Error *error);
// Whether it is one of those that were read, by whatever path.
bool assets_has_file(const Assets *assets, const char *path);
// The next request reads each file again.
void assets_forget(Assets *assets);
