#include "model/assets.h"

#include "model/image_file.h"
#include "model/model_file.h"
#include "model/path.h"

#include <string.h>

static void release(Asset *asset) {
    free(asset->path);
    mesh_release(asset->mesh);
    image_release(asset->image);
}

static const Asset *find_or_load(Assets *assets, const char *path, bool is_model, Error *error) {
    for (size_t i = 0; i < assets->loaded.count; i++) {
        const Asset *asset = &assets->loaded.items[i];
        if ((asset->mesh != NULL) == is_model && strcmp(asset->path, path) == 0)
            return asset;
    }
    Asset asset = {0};
    if (is_model ? !(asset.mesh = model_load(path, &assets->listener, error))
                 : !(asset.image = image_load(path, &assets->listener, error)))
        return NULL;
    asset.path = strdup(path);
    if (asset.path && ARRAY_PUSH(&assets->loaded, asset))
        return &assets->loaded.items[assets->loaded.count - 1];
    release(&asset);
    fail_memory(error);
    return NULL;
}

Mesh *assets_model(Assets *assets, const char *path, Error *error) {
    const Asset *asset = find_or_load(assets, path, true, error);
    return asset ? asset->mesh : NULL;
}

Image *assets_texture(Assets *assets, const char *path, Error *error) {
    const Asset *asset = find_or_load(assets, path, false, error);
    return asset ? asset->image : NULL;
}

bool assets_has_file(const Assets *assets, const char *path) {
    for (size_t i = 0; i < assets->loaded.count; i++)
        if (path_is_same_file(assets->loaded.items[i].path, path))
            return true;
    return false;
}

void assets_forget(Assets *assets) {
    for (size_t i = 0; i < assets->loaded.count; i++)
        release(&assets->loaded.items[i]);
    ARRAY_FREE(&assets->loaded);
}
