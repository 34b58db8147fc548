#include "replay/frames.h"

#include "files/image_file.h"
#include "files/path.h"
#include "replay/compare.h"

static char *save_under(const Image *image, const char *out, const char *name, const char *ending,
                        Error *error) {
    char *folder = string_printf("%s%s", out, !out[0] || string_ends_with(out, "/") ? "" : "/");
    char *file = string_printf("%s%s", name, ending);
    char *path = folder && file ? path_beside(folder, file) : NULL;
    if (path ? !image_save(image, path, true, error) : !fail_memory(error)) {
        free(path);
        path = NULL;
    }
    free(folder);
    free(file);
    return path;
}

char *frame_save(Stage *stage, const char *out, const char *name, Error *error) {
    Image *frame = display_read(&stage->display, NULL, error);
    char *path = frame ? save_under(frame, out, name, "", error) : NULL;
    image_release(frame);
    return path;
}

static void attach(const Image *image, const char *out, const char *prefix, const char *ending,
                   Error *failure) {
    Error error;
    char *path = save_under(image, out, prefix, ending, &error);
    error_append(failure, path ? "; see %s" : "; %s", path ? path : error.message);
    free(path);
}

// Leaves *difference NULL where there is nothing to compare pixel by pixel.
static bool compare(const Image *actual, const char *reference, Image **difference, Error *error) {
    if (!path_is_file(reference))
        return FAIL(error, STATUS_FAILED,
                    "expected the frame %s, but there is no such image; "
                    "--update writes it",
                    reference);
    Image *expected = image_load(reference, &(Listener){0}, error);
    if (!expected)
        return false;
    Comparison result = {0};
    if (expected->width != actual->width || expected->height != actual->height) {
        error_set(error, STATUS_FAILED, "expected the frame %s of %d by %d pixels, found %d by %d",
                  reference, expected->width, expected->height, actual->width, actual->height);
    } else if ((*difference = image_create(actual->width, actual->height)) || fail_memory(error)) {
        result = frames_compare(expected, actual, *difference);
        error_set(error, STATUS_FAILED, "expected the frame %s, found %zu pixels that differ",
                  reference, result.differing);
    }
    image_release(expected);
    return result.same;
}

bool frame_expect(Stage *stage, const char *reference, const char *out, const char *prefix,
                  Error *error) {
    Image *actual = display_read(&stage->display, NULL, error), *difference = NULL;
    bool same = actual && compare(actual, reference, &difference, error);
    if (actual && !same && error->status == STATUS_FAILED)
        attach(actual, out, prefix, ".actual.png", error);
    if (difference && !same)
        attach(difference, out, prefix, ".diff.png", error);
    image_release(actual);
    image_release(difference);
    return same;
}

bool frame_update(Stage *stage, const char *reference, Error *error) {
    Image *frame = display_read(&stage->display, NULL, error);
    bool saved = frame && image_save(frame, reference, true, error);
    image_release(frame);
    return saved;
}
