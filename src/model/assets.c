#include "model/assets.h"

#include "model/image/height_image.h"
#include "model/image/image_file.h"
#include "model/model_file.h"
#include "model/path.h"

#include <string.h>

static void release(Asset *asset) {
    free(asset->path);
    model_free(asset->model);
    for (size_t i = 0; i < asset->cached_fits.count; i++) {
        free(asset->cached_fits.items[i].hidden);
        fitted_model_release(&asset->cached_fits.items[i].fitted_model);
    }
    ARRAY_FREE(&asset->cached_fits);
    image_release(asset->image);
}

static Asset *find_or_load(Assets *assets, const char *path, AssetType type, Error *error) {
    for (size_t i = 0; i < assets->loaded.count; i++) {
        Asset *asset = &assets->loaded.items[i];
        if (asset->type == type && strcmp(asset->path, path) == 0)
            return asset;
    }
    Asset asset = {.type = type};
    if (type == ASSET_MODEL)
        asset.model = model_load(path, &assets->listener, error);
    else if (type == ASSET_HEIGHTS)
        asset.image = height_image_load(path, &assets->listener, error);
    else
        asset.image = image_load(path, &assets->listener, error);
    if (!asset.model && !asset.image)
        return NULL;
    asset.path = strdup(path);
    if (asset.path && ARRAY_PUSH(&assets->loaded, asset))
        return &assets->loaded.items[assets->loaded.count - 1];
    release(&asset);
    fail_memory(error);
    return NULL;
}

const Model *assets_model(Assets *assets, const char *path, Error *error) {
    const Asset *asset = find_or_load(assets, path, ASSET_MODEL, error);
    return asset ? asset->model : NULL;
}

static bool is_same_fit(const CachedFit *cached, const Fit *fit, const Model *model) {
    bool same = transform_equal(&cached->root, &fit->root) &&
                skeleton_has_same_clips(cached->fitted_model.skeleton,
                                        fit->skeleton ? fit->skeleton : model->skeleton);
    for (size_t i = 0; same && i < model->contents.count; i++)
        same = cached->hidden[i] == (fit->hidden && fit->hidden[i]);
    return same;
}

bool assets_fitted_model(Assets *assets, const char *path, const Fit *fit,
                         FittedModel *fitted_model, Error *error) {
    Asset *asset = find_or_load(assets, path, ASSET_MODEL, error);
    if (!asset)
        return false;
    if (model_is_only_clips(asset->model))
        return FAIL_INPUT(
            error,
            "%s: it has clips but no mesh; name it as a \"file\" in a kind's "
            "\"animations\", or name it MODEL@NAME beside its model, and open the model",
            path);
    size_t nodes = asset->model->contents.count;
    for (size_t i = 0; i < asset->cached_fits.count; i++) {
        *fitted_model = asset->cached_fits.items[i].fitted_model;
        if (is_same_fit(&asset->cached_fits.items[i], fit, asset->model))
            return true;
    }
    if (!fitted_model_make(fitted_model, asset->model, fit, error))
        return FAIL_AT(error, "%s: ", path);
    CachedFit cached = {fit->root, calloc(nodes, sizeof(bool)), *fitted_model};
    if (cached.hidden && fit->hidden)
        memcpy(cached.hidden, fit->hidden, nodes * sizeof(bool));
    if (!cached.hidden || !ARRAY_PUSH(&asset->cached_fits, cached)) {
        free(cached.hidden);
        fitted_model_release(fitted_model);
        return fail_memory(error);
    }
    if (!fitted_model->still->triangle_count)
        listener_warning(
            &assets->listener,
            line_format(
                "warning: %s: nothing of it is drawn: every part is clear, invisible or hidden",
                path)
                .text);
    return true;
}

Image *assets_texture(Assets *assets, const char *path, Error *error) {
    const Asset *asset = find_or_load(assets, path, ASSET_TEXTURE, error);
    return asset ? asset->image : NULL;
}

Image *assets_heights(Assets *assets, const char *path, Error *error) {
    const Asset *asset = find_or_load(assets, path, ASSET_HEIGHTS, error);
    return asset ? asset->image : NULL;
}

static bool list_file(const char *path, Names *files, Error *error) {
    char *canonical = path_canonical(path);
    bool listed = (canonical || fail_memory(error)) && names_intern(files, canonical, NULL, error);
    free(canonical);
    return listed;
}

static bool list_model_files(const Model *model, Names *files, Error *error) {
    const Text *paths = &model->files;
    for (size_t at = 0; at < paths->length; at += strlen(paths->bytes + at) + 1)
        if (!list_file(paths->bytes + at, files, error))
            return false;
    return true;
}

bool assets_list_files(const Assets *assets, Names *files, Error *error) {
    for (size_t i = 0; i < assets->loaded.count; i++) {
        const Asset *asset = &assets->loaded.items[i];
        if (!list_file(asset->path, files, error) ||
            (asset->model && !list_model_files(asset->model, files, error)))
            return false;
    }
    return true;
}

void assets_forget(Assets *assets) {
    for (size_t i = 0; i < assets->loaded.count; i++)
        release(&assets->loaded.items[i]);
    ARRAY_FREE(&assets->loaded);
}
