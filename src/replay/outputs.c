#include "replay/outputs.h"

#include "files/folders.h"
#include "files/picture_file.h"
#include "model/image_file.h"
#include "model/path.h"
#include "replay/compare.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

// *index is NO_NAME for a file that this run has not written.
static bool look_up(const Outputs *outputs, const char *path, uint32_t *index, Error *error) {
    char *real = realpath(path, NULL);
    bool looked = real || errno != ENOMEM || fail_memory(error);
    *index = real && path_is_file(real) ? names_find(&outputs->paths, real) : NO_NAME;
    free(real);
    return looked;
}

static bool note(Outputs *outputs, const char *path, Writer writer, Error *error) {
    char *real = realpath(path, NULL);
    if (!real)
        return errno != ENOMEM || fail_memory(error);
    uint32_t index = names_find(&outputs->paths, real);
    size_t count = outputs->writers.count;
    bool noted = (ARRAY_RESERVE(&outputs->writers, count + 1) || fail_memory(error)) &&
                 (index < count || names_add(&outputs->paths, real, error));
    if (noted && outputs->writers.items)
        outputs->writers.items[MIN(index, count)] = writer;
    outputs->writers.count = outputs->paths.starts.count;
    free(real);
    return noted;
}

static bool check_same_picture(const Image *image, const char *path, const Writer *earlier,
                               Error *error) {
    Image *written = image_load(path, &(Listener){0}, error);
    if (!written)
        return false;
    Image *difference = image_create(image->width, image->height);
    bool same = (difference || fail_memory(error)) &&
                ((written->width == image->width && written->height == image->height &&
                  frames_compare(written, image, difference).same) ||
                 FAIL_INPUT(error, "%s:%zu wrote a different frame to %s; give each its own name",
                            earlier->script, earlier->line, path));
    image_release(written);
    image_release(difference);
    return same;
}

// The last writer keeps the name, as it always has.
static bool move_aside(Outputs *outputs, const char *path, Writer earlier, Writer later,
                       Error *error) {
    char *name = string_printf("%s-%zu.%.40s", earlier.label, earlier.line, path_file_name(path));
    char *aside = name ? path_beside(path, name) : NULL;
    uint32_t taken = NO_NAME;
    bool moved =
        (aside || fail_memory(error)) && look_up(outputs, aside, &taken, error) &&
        (taken == NO_NAME || FAIL_INPUT(error, "%s:%zu wrote %s too; give each its own name",
                                        earlier.script, earlier.line, path)) &&
        file_may_replace(aside, REPLACE_PNG, error) &&
        (rename(path, aside) == 0 ||
         FAIL(error, STATUS_SYSTEM, "%s: cannot write: %s", aside, strerror(errno))) &&
        note(outputs, aside, earlier, error);
    if (moved)
        fprintf(stderr, "%s\n",
                line_format("warning: %s:%zu: %s:%zu wrote %s too; that one is now %s",
                            later.script, later.line, earlier.script, earlier.line, path, aside)
                    .text);
    free(name);
    free(aside);
    return moved;
}

bool outputs_save(Outputs *outputs, const Image *image, const char *path, Writer writer,
                  Error *error) {
    uint32_t index = NO_NAME;
    if (!path_make_folders_for(path, error) || !look_up(outputs, path, &index, error))
        return false;
    Writer *earlier = index == NO_NAME ? NULL : &outputs->writers.items[index];
    if (earlier && (earlier->is_reference || writer.is_reference)) {
        earlier->is_reference = true;
        return check_same_picture(image, path, earlier, error);
    }
    return (!earlier || strcmp(earlier->label, writer.label) == 0 ||
            move_aside(outputs, path, *earlier, writer, error)) &&
           image_save(image, path, REPLACE_PNG, error) && note(outputs, path, writer, error);
}

bool outputs_keep(Outputs *outputs, const char *path, Writer writer, Error *error) {
    writer.is_reference = true;
    return note(outputs, path, writer, error);
}

void outputs_free(Outputs *outputs) {
    names_free(&outputs->paths);
    ARRAY_FREE(&outputs->writers);
}
