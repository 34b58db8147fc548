#include "replay/run/outputs.h"

#include "files/folders.h"
#include "files/picture_file.h"
#include "model/file_bytes.h"
#include "model/image/image_file.h"
#include "model/path.h"
#include "replay/run/compare.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

// Finds the record of a path, and makes an empty one if there is none. The index stays valid, but
// pointers into the list may not.
static bool find_output(Outputs *outputs, const char *path, uint32_t *index, Error *error) {
    char *canonical = path_canonical(path);
    size_t count = outputs->pictures.count;
    bool found =
        ((canonical && ARRAY_RESERVE(&outputs->pictures, count + 1)) || fail_memory(error)) &&
        names_intern(&outputs->paths, canonical, index, error) &&
        (*index < count || ARRAY_PUSH(&outputs->pictures, (Output){.origin.script = NULL}));
    free(canonical);
    return found;
}

// A device or a pipe keeps nothing, so it can take any number of pictures.
static bool is_taken(const Output *output, const char *path) {
    return output->origin.script && path_is_file(path);
}

static void warn(ImageOrigin origin, Line message) {
    fprintf(stderr, "%s\n",
            line_format("warning: %s:%zu: %s", origin.script, origin.line, message.text).text);
}

// Fails if a scene reads the file. Otherwise finds the `expect frame` that names it, if one does.
static bool find_readers(Outputs *outputs, const Stage *stage, uint32_t index, const char *path,
                         Reference *reference, Error *error) {
    const char *canonical = names_get(&outputs->paths, index);
    bool is_texture = false;
    if (path_is_file(path) && !inputs_find_scene_file(&outputs->inputs, canonical, &stage->assets,
                                                      stage->source, &is_texture, error))
        return false;
    if (is_texture)
        return FAIL_INPUT(
            error,
            "%s: the file is a scene's texture, which this run reads, so it is left as it is",
            path);
    return inputs_find_reference(&outputs->inputs, canonical, reference, error);
}

static bool refuse_reference(const char *path, Reference reference, Error *error) {
    return FAIL_INPUT(
        error,
        "%s: the file is the reference image of %s:%zu, which only --update and --accept write",
        path, reference.script, reference.line);
}

// Before version 3, a screenshot may overwrite a reference image. The first image so overwritten is
// copied to NAME.replaced.png.
static bool back_up_reference(const char *path, ImageOrigin origin, Reference reference,
                              Error *error) {
    int stem = (int)strlen(path) - (string_ends_with(path, ".png") ? (int)strlen(".png") : 0);
    char *backup = string_printf("%.*s.replaced.png", stem, path);
    if (!backup)
        return fail_memory(error);
    Text bytes = {0};
    bool copies = path_is_file(path) && !path_is_file(backup);
    bool is_safe =
        !copies || (file_may_replace(path, REPLACE_PNG, error) &&
                    file_read(path, INT_MAX, "2 GiB", &bytes, error) &&
                    file_write(backup, bytes.bytes, bytes.length, REPLACE_NOTHING, error));
    if (is_safe)
        warn(origin, line_format("the screenshot %s is also the reference image of %s:%zu, which "
                                 "is an error from version 3%s%s",
                                 path, reference.script, reference.line,
                                 copies ? "; the old picture is now " : "", copies ? backup : ""));
    text_free(&bytes);
    free(backup);
    return is_safe;
}

static bool restore_replaced(const Output *output, const char *path, Error *error) {
    return file_write(path, output->replaced.bytes, output->replaced.length, REPLACE_PNG, error);
}

static bool check_same_picture(Output *earlier, const Image *image, const char *path,
                               ImageOrigin later, Error *error) {
    Image *written = image_load(path, &(LoadListener){0}, error);
    Image *difference = written ? image_create(image->width, image->height) : NULL;
    bool compared = written && (difference || fail_memory(error));
    bool same = compared && written->width == image->width && written->height == image->height &&
                frames_compare(written, image, difference).same;
    image_release(written);
    image_release(difference);
    if (same || !compared)
        return same;
    // The old file is restored, so that the order of the scripts does not decide which frame wins.
    bool restores = earlier->replaced.length && later.purpose == PURPOSE_REFERENCE;
    if (restores && !restore_replaced(earlier, path, error))
        return false;
    return FAIL_INPUT(error, "%s:%zu wrote a different frame to %s%s; give each its own name",
                      earlier->origin.script, earlier->origin.line, path,
                      restores ? ", which is put back as it was" : "");
}

// Renames an earlier script's image to LABEL-LINE.NAME, so that the last writer keeps the name.
static bool move_aside(Outputs *outputs, const Stage *stage, const char *path, ImageOrigin earlier,
                       ImageOrigin later, Error *error) {
    char *name = string_printf("%s-%zu.%.40s", earlier.label, earlier.line, path_file_name(path));
    char *aside = name ? path_beside(path, name) : NULL;
    uint32_t index = 0;
    Reference reference;
    bool moved = (aside || fail_memory(error)) && find_output(outputs, aside, &index, error) &&
                 (!is_taken(&outputs->pictures.items[index], aside) ||
                  FAIL_INPUT(error, "%s:%zu wrote %s too; give each its own name", earlier.script,
                             earlier.line, path)) &&
                 find_readers(outputs, stage, index, aside, &reference, error) &&
                 (!reference.script || refuse_reference(aside, reference, error)) &&
                 file_may_replace(aside, REPLACE_PNG, error) &&
                 (rename(path, aside) == 0 ||
                  FAIL(error, STATUS_SYSTEM, "%s: cannot write: %s", aside, strerror(errno)));
    if (moved) {
        outputs->pictures.items[index].origin = earlier;
        warn(later, line_format("%s:%zu wrote %s too; that one is now %s", earlier.script,
                                earlier.line, path, aside));
    }
    free(name);
    free(aside);
    return moved;
}

static bool remember_replaced(Output *output, const char *path, Error *error) {
    text_clear(&output->replaced);
    return !path_is_file(path) || (file_may_replace(path, REPLACE_PNG, error) &&
                                   file_read(path, INT_MAX, "2 GiB", &output->replaced, error));
}

bool outputs_save(Outputs *outputs, const Stage *stage, const Image *image, const char *path,
                  ImageOrigin origin, Error *error) {
    uint32_t index = 0;
    Reference reference;
    if (!path_make_folders_for(path, error) || !find_output(outputs, path, &index, error) ||
        !find_readers(outputs, stage, index, path, &reference, error))
        return false;
    bool is_reference = origin.purpose == PURPOSE_REFERENCE;
    bool overwrites_reference = reference.script && !is_reference;
    bool may_overwrite =
        origin.purpose == PURPOSE_SCREENSHOT && stage->rules->screenshot_may_replace_reference;
    if (overwrites_reference && !may_overwrite)
        return refuse_reference(path, reference, error);

    Output *output = &outputs->pictures.items[index];
    bool is_rewrite = is_taken(output, path);
    if (is_rewrite && (is_reference || output->origin.purpose == PURPOSE_REFERENCE)) {
        output->origin.purpose = PURPOSE_REFERENCE;
        return check_same_picture(output, image, path, origin, error);
    }
    if (overwrites_reference && !back_up_reference(path, origin, reference, error))
        return false;
    if (is_reference && reference.is_shared && !remember_replaced(output, path, error))
        return false;
    if (is_rewrite && strcmp(output->origin.label, origin.label) != 0 &&
        !move_aside(outputs, stage, path, output->origin, origin, error))
        return false;
    if (!image_save(image, path, REPLACE_PNG, error))
        return false;
    outputs->pictures.items[index].origin = origin;
    return true;
}

bool outputs_keep(Outputs *outputs, const char *path, ImageOrigin origin, Error *error) {
    uint32_t index = 0;
    if (!find_output(outputs, path, &index, error))
        return false;
    origin.purpose = PURPOSE_REFERENCE;
    outputs->pictures.items[index].origin = origin;
    return true;
}

void outputs_forget(Outputs *outputs, const char *canonical) {
    uint32_t index = names_find(&outputs->paths, canonical);
    if (index != NO_NAME)
        outputs->pictures.items[index].origin.script = NULL;
}

void outputs_free(Outputs *outputs) {
    for (size_t i = 0; i < outputs->pictures.count; i++) {
        text_free(&outputs->pictures.items[i].replaced);
    }
    ARRAY_FREE(&outputs->pictures);
    names_free(&outputs->paths);
    inputs_free(&outputs->inputs);
}
