// The asset cache: models, textures and heightmaps by path, each read once however many kinds and
// scripts use it. Start from a zeroed Assets with its listener set.
//
// The cache owns all that it returns: retain a mesh or an image to keep it past assets_forget. A
// load that fails returns NULL or false with an error, and is not cached.
#pragma once

#include "model/load_listener.h"
#include "model/model_mesh.h"
#include "text/names.h"

// The meshes that were built from a model for one Fit.
typedef struct {
    Transform root;
    bool *hidden; // by node
    FittedModel fitted_model;
} CachedFit;

typedef enum { ASSET_MODEL, ASSET_TEXTURE, ASSET_HEIGHTS } AssetType;

typedef struct {
    AssetType type;
    char *path;
    Model *model; // for ASSET_MODEL
    ARRAY(CachedFit) cached_fits;
    Image *image; // for the other types
} Asset;

typedef struct {
    LoadListener listener;
    ARRAY(Asset) loaded;
} Assets;

const Model *assets_model(Assets *assets, const char *path, Error *error);
// Gives the meshes of a model under `fit`, building them on the first request.
bool assets_fitted_model(Assets *assets, const char *path, const Fit *fit,
                         FittedModel *fitted_model, Error *error);
Image *assets_texture(Assets *assets, const char *path, Error *error);
// Returns a heightmap, encoded as height_image.h describes.
Image *assets_heights(Assets *assets, const char *path, Error *error);
// Adds to `files` the canonical path of every file that was read, those that models refer to
// included, unless it is there already. Returns false if memory runs out.
bool assets_list_files(const Assets *assets, Names *files, Error *error);
// Empties the cache, so that the next request reads each file again.
void assets_forget(Assets *assets);
