// Models and textures by path, each read once however many kinds and scripts use it. With only its
// listener set, an Assets is empty.
#pragma once

#include "model/load_listener.h"
#include "model/model_mesh.h"
#include "text/names.h"

// A model as some kind has taken it.
typedef struct {
    Transform root;
    bool *hidden; // by node
    FittedModel fitted_model;
} CachedFit;

typedef enum { ASSET_MODEL, ASSET_TEXTURE, ASSET_HEIGHTS } AssetType;

typedef struct {
    AssetType type;
    char *path;
    Model *model;
    ARRAY(CachedFit) cached_fits;
    Image *image;
} Asset;

typedef struct {
    LoadListener listener;
    ARRAY(Asset) loaded;
} Assets;

// These lend their results; retain a mesh or an image to keep it past assets_forget.
const Model *assets_model(Assets *assets, const char *path, Error *error);
bool assets_fitted_model(Assets *assets, const char *path, const Fit *fit,
                         FittedModel *fitted_model, Error *error);
Image *assets_texture(Assets *assets, const char *path, Error *error);
// See height_image.h.
Image *assets_heights(Assets *assets, const char *path, Error *error);
// Adds the canonical path of every file that was read, those that models name included, unless it
// is there already. Fails only for want of memory.
bool assets_list_files(const Assets *assets, Names *files, Error *error);
// The next request reads each file again.
void assets_forget(Assets *assets);
