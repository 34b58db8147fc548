#include "replay/run/frames.h"

#include "model/image/image_file.h"
#include "model/path.h"
#include "replay/run/compare.h"

#include <string.h>

static char *path_under(const char *out, const char *name) {
    char *folder = string_printf("%s%s", out, !out[0] || string_ends_with(out, "/") ? "" : "/");
    char *path = folder && name ? path_beside(folder, name) : NULL;
    free(folder);
    return path;
}

static bool save(const FrameContext *context, const Image *image, const char *path,
                 PicturePurpose purpose, Error *error) {
    ImageOrigin origin = context->origin;
    origin.purpose = purpose;
    return (path || fail_memory(error)) &&
           outputs_save(context->outputs, context->stage, image, path, origin, error);
}

static bool save_frame(const FrameContext *context, const char *path, PicturePurpose purpose,
                       Error *error) {
    Image *frame = DRIVE(context->driver, read_frame, error);
    bool saved = frame && save(context, frame, path, purpose, error);
    image_release(frame);
    return saved;
}

bool frame_save(const FrameContext *context, const char *name, Error *error) {
    char *path = path_under(context->out, name);
    bool saved = save_frame(context, path, PURPOSE_SCREENSHOT, error);
    free(path);
    return saved;
}

static void note_picture(const FrameContext *context, PictureRole role, const char *path) {
    if (context->pictures && !context->pictures->paths[role])
        context->pictures->paths[role] = strdup(path);
}

// Saves `image`, or the frame if that is NULL, and mentions the file in `failure`.
static void attach(const FrameContext *context, const Image *image, PictureRole role,
                   Error *failure) {
    const char *what = "failed";
    if (image)
        what = role == PICTURE_ACTUAL ? "actual" : "diff";
    Error error;
    char *name = string_printf("%s-%zu.%s.png", context->origin.label, context->origin.line, what);
    char *path = path_under(context->out, name);
    if (image ? save(context, image, path, PURPOSE_FAILURE, &error)
              : save_frame(context, path, PURPOSE_FAILURE, &error)) {
        error_append(failure, "; see %s", path);
        note_picture(context, role, path);
    } else {
        error_append(failure, "; no screenshot: %s", error.message);
    }
    free(name);
    free(path);
}

void frame_attach(const FrameContext *context, Error *failure) {
    attach(context, NULL, PICTURE_ACTUAL, failure);
}

// A missing file is not an error: *image is then NULL.
static bool load_reference(const FrameContext *context, const char *reference, Image **image,
                           Error *error) {
    const AcceptedFrame *accepted = NULL;
    *image = NULL;
    if (!accept_find_frame(context->acceptance, reference, &accepted, error))
        return false;
    if (!accepted && !path_is_file(reference))
        return true;
    *image =
        accepted ? image_retain(accepted->frame) : image_load(reference, &(LoadListener){0}, error);
    return *image != NULL;
}

// Returns whether the images match. `expected` may be NULL. Leaves *difference NULL if they cannot
// be compared pixel by pixel.
static bool compare(const Image *actual, const Image *expected, const char *reference,
                    Image **difference, Error *error) {
    if (!expected)
        return FAIL(error, STATUS_FAILED,
                    "expected the frame %s, but there is no such image; --update writes it",
                    reference);
    Comparison result = {0};
    if (expected->width != actual->width || expected->height != actual->height) {
        error_set(error, STATUS_FAILED, "expected the frame %s of %d by %d pixels, found %d by %d",
                  reference, expected->width, expected->height, actual->width, actual->height);
    } else if ((*difference = image_create(actual->width, actual->height)) || fail_memory(error)) {
        result = frames_compare(expected, actual, *difference);
        error_set(error, STATUS_FAILED, "expected the frame %s, found %zu pixels that differ",
                  reference, result.differing);
    }
    return result.same;
}

// The frame, the reference image and their difference. Each is NULL if it is unavailable.
typedef struct {
    Image *actual, *expected, *difference;
} ComparedImages;

// Returns whether the frame matches. If not, the error's status is STATUS_FAILED for a mismatch.
static bool compare_frame(const FrameContext *context, const char *reference,
                          ComparedImages *images, Error *error) {
    *images = (ComparedImages){.actual = DRIVE(context->driver, read_frame, error)};
    return images->actual && load_reference(context, reference, &images->expected, error) &&
           compare(images->actual, images->expected, reference, &images->difference, error);
}

static void release_images(ComparedImages *images) {
    image_release(images->actual);
    image_release(images->expected);
    image_release(images->difference);
}

bool frame_expect(const FrameContext *context, const char *reference, Error *error) {
    ComparedImages images;
    bool same = compare_frame(context, reference, &images, error);
    if (images.actual && !same && error->status == STATUS_FAILED) {
        note_picture(context, PICTURE_EXPECTED, reference);
        attach(context, images.actual, PICTURE_ACTUAL, error);
    }
    if (images.difference && !same)
        attach(context, images.difference, PICTURE_DIFFERENCE, error);
    release_images(&images);
    return same;
}

bool frame_expect_other(const FrameContext *context, const char *reference, Error *error) {
    ComparedImages images;
    bool same = compare_frame(context, reference, &images, error);
    bool differs = !same && error->status == STATUS_FAILED;
    if (same) {
        error_set(error, STATUS_FAILED, "expected a frame other than %s, found the same",
                  reference);
        attach(context, images.actual, PICTURE_ACTUAL, error);
    } else if (differs && !images.expected) {
        differs = FAIL(error, STATUS_FAILED,
                       "expected a frame other than %s, but there is no such image", reference);
    }
    release_images(&images);
    return differs;
}

bool frame_update(const FrameContext *context, const char *reference, Error *error) {
    return save_frame(context, reference, PURPOSE_REFERENCE, error);
}

bool frame_accept(const FrameContext *context, const char *reference, Error *error) {
    const AcceptedFrame *earlier = NULL;
    if (!accept_find_frame(context->acceptance, reference, &earlier, error))
        return false;
    ComparedImages images;
    bool passed = compare_frame(context, reference, &images, error);
    if (passed)
        passed = earlier || outputs_keep(context->outputs, reference, context->origin, error);
    else if (error->status == STATUS_FAILED && earlier)
        error_set(error, STATUS_BAD_INPUT,
                  "%s:%zu found a different frame for %s; give each its own name",
                  earlier->origin.script, earlier->origin.line, reference);
    else if (error->status == STATUS_FAILED)
        passed =
            accept_frame(context->acceptance, images.actual, reference, context->origin, error);
    release_images(&images);
    return passed;
}

Image *frame_load_awaited(const FrameContext *context, const char *reference, Error *error) {
    Image *image = NULL;
    if (load_reference(context, reference, &image, error) && !image)
        error_set(error, STATUS_FAILED,
                  "there is no image %s to wait for; an 'expect frame' under --update writes one",
                  reference);
    return image;
}

bool frame_check(Driver driver, const Command *command, const Image *expected, Error *error) {
    ComparedImages images = {.actual = DRIVE(driver, read_frame, error)};
    bool same =
        images.actual && compare(images.actual, expected, command->name, &images.difference, error);
    bool differs = images.actual && !same && error->status == STATUS_FAILED;
    release_images(&images);
    if (same && command->is_negated)
        return FAIL(error, STATUS_FAILED, "expected a frame other than %s, found the same",
                    command->name);
    return command->is_negated ? differs : same;
}
