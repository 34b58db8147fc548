#include "files/preview_clips.h"

#include "anim/clip_names.h"
#include "anim/legacy/loose_guess.h"
#include "model/clips/clip_import.h"
#include "model/model_file.h"
#include "model/path.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *path;
    const Model *model;
    Assets *assets;
    const Fit *fit;
} Preview;

static bool excuse(const Preview *preview, const Error *error) {
    if (!error->out_of_memory)
        listener_warning(&preview->assets->listener,
                         line_format("warning: %.2000s", error->message).text);
    return !error->out_of_memory;
}

static bool add_clip(const Preview *preview, const Model *model, const char *path,
                     const ClipImport *import, Error *error) {
    Line warning;
    if (!clip_import(preview->fit->skeleton, model, &preview->fit->root, import, &warning, error))
        return FAIL_AT(error, "%s: ", path);
    if (warning.text[0])
        listener_warning(&preview->assets->listener,
                         line_format("warning: %.900s: %.900s", path, warning.text).text);
    return true;
}

// The file's one clip takes the name after the @. Several keep theirs, after that and a '|'.
static bool add_file(const Preview *preview, const char *path, const char *name, Error *error) {
    const Model *file = assets_model(preview->assets, path, error);
    if (!file)
        return false;
    const Skeleton *skeleton = file->skeleton;
    uint32_t only = clip_only_one(skeleton);
    if (!skeleton->channels.count)
        return FAIL_INPUT(error, "%s: it has no clips", path);
    for (uint32_t i = 0; i < skeleton->clips.count; i++) {
        Line label = i == only ? line_format("%s", name)
                               : line_format("%s|%s", name, clip_short_name(skeleton, i));
        ClipImport import = clip_import_whole(label.text, file, i);
        if (skeleton->clips.items[i].channel_count &&
            !add_clip(preview, preview->model, path, &import, error))
            return false;
    }
    return true;
}

// Ignores a file whose name is not MODEL@NAME with a model's extension.
static bool consider_file(const Preview *preview, const char *stem, const char *file_name,
                          Error *error) {
    size_t length = strlen(stem);
    if (strncasecmp(file_name, stem, length) != 0 || file_name[length] != '@' ||
        !model_has_known_extension(file_name) ||
        strcmp(file_name, path_file_name(preview->path)) == 0)
        return true;
    char *path = path_beside(preview->path, file_name), *name = path_stem(file_name + length + 1);
    bool added = (path && name) || fail_memory(error);
    added = added && (add_file(preview, path, name, error) || excuse(preview, error));
    free(path);
    free(name);
    return added;
}

// Not alphasort, which follows the locale.
static int compare_names(const struct dirent **first, const struct dirent **second) {
    return strcmp((*first)->d_name, (*second)->d_name);
}

static int has_at_sign(const struct dirent *entry) {
    return strchr(entry->d_name, '@') != NULL;
}

static bool add_files_beside(const Preview *preview, Error *error) {
    char *stem = path_stem(preview->path), *folder = path_beside(preview->path, ".");
    struct dirent **entries = NULL;
    bool added = (stem && folder) || fail_memory(error);
    if (added && stem[0]) // The mesh may itself be in a file named MODEL@NAME.
        stem[1 + strcspn(stem + 1, "@")] = '\0';
    int count = added ? scandir(folder, &entries, has_at_sign, compare_names) : 0;
    for (int i = 0; i < count; i++) {
        added = added && consider_file(preview, stem, entries[i]->d_name, error);
        free(entries[i]);
    }
    free(entries);
    free(stem);
    free(folder);
    return added;
}

// A clip that travels would carry the body away from its entity.
static bool keep_in_place(const Preview *preview, uint32_t clip, Error *error) {
    if (clip == NO_CLIP)
        return true;
    Model with_clips = *preview->model; // borrows all that it has
    with_clips.skeleton = skeleton_copy(preview->fit->skeleton);
    if (!with_clips.skeleton)
        return fail_memory(error);
    ClipImport import = clip_import_whole(clip_name(with_clips.skeleton, clip), &with_clips, clip);
    import.is_in_place = true;
    bool kept =
        add_clip(preview, &with_clips, preview->path, &import, error) || excuse(preview, error);
    skeleton_release(with_clips.skeleton);
    return kept;
}

bool preview_clips_choose(const char *path, const Model *model, PreviewClips clips, Assets *assets,
                          Fit *fit, ClipGuess *guess, Error *error) {
    *guess = clips == PREVIEW_ANY_CLIPS ? clip_guess_loosely(model->skeleton)
                                        : (ClipGuess){NO_CLIP, NO_CLIP};
    if (clips != PREVIEW_LIKELY_CLIPS)
        return true;
    Preview preview = {path, model, assets, fit};
    if (!(fit->skeleton = skeleton_copy(model->skeleton)))
        return fail_memory(error);
    if (!add_files_beside(&preview, error))
        return false;
    *guess = clip_guess(fit->skeleton);
    return keep_in_place(&preview, guess->idle, error) &&
           keep_in_place(&preview, guess->walk, error);
}
