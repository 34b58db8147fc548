// PicketOverlay: outlines as an image, with no graphics API.
#include "library/outline_options.h"

#include "core/base/limit.h"
#include "core/overlay/ring_overlay.h"

struct PicketOverlay {
    PicketWorld *world;
    RingOverlay rings;
    RequestStorage storage;
    ARRAY(PicketRect) changed;
    bool has_begun;
    bool is_drawing; // the world's poser may be running, and must not destroy the overlay
};

PicketStatus picket_overlay_create(PicketWorld *world, PicketOverlay **overlay) {
    if (overlay)
        *overlay = NULL;
    if (!world || !overlay)
        return BAD_ARGUMENT(world, "an argument is NULL");
    if (!(*overlay = calloc(1, sizeof **overlay)))
        return NO_MEMORY(world);
    (*overlay)->world = world;
    return PICKET_OK;
}

void picket_overlay_destroy(PicketOverlay *overlay) {
    if (!overlay || overlay->is_drawing)
        return;
    ring_overlay_free(&overlay->rings);
    ARRAY_FREE(&overlay->storage.units);
    ARRAY_FREE(&overlay->changed);
    free(overlay);
}

PicketStatus picket_overlay_begin(PicketOverlay *overlay, int width, int height) {
    if (!overlay)
        return PICKET_ERROR_ARGUMENT;
    PicketWorld *world = overlay->world;
    TRY(world_enter(world));
    if (MIN(width, height) < 1)
        return BAD_ARGUMENT(world, "an overlay needs a size of at least 1 by 1, not %d by %d",
                            width, height);
    if (MAX(width, height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the overlay is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    overlay->has_begun =
        ring_overlay_begin(&overlay->rings, width, height) &&
        ARRAY_RESERVE(&overlay->changed, damage_most_rects(&overlay->rings.damage));
    return overlay->has_begun ? PICKET_OK : NO_MEMORY(world);
}

static PicketStatus check_begun(PicketOverlay *overlay) {
    if (!overlay)
        return PICKET_ERROR_ARGUMENT;
    TRY(world_enter(overlay->world));
    return overlay->has_begun ? PICKET_OK
                              : BAD_ARGUMENT(overlay->world, "picket_overlay_begin comes first");
}

static PicketStatus refuse_opengl_options(PicketWorld *world, const PicketOutlineOptions *options,
                                          const PicketOutlinePass *pass) {
    if (options && (options->style == PICKET_STYLE_CLASSIC || options->style == PICKET_STYLE_CAD))
        return BAD_ARGUMENT(world, "an overlay cannot draw the style %s, only crisp and glow",
                            options->style == PICKET_STYLE_CAD ? "cad" : "classic");
    if (pass->linear_color)
        return BAD_ARGUMENT(world,
                            "an overlay has 8 bits a channel, so it cannot take linear_color");
    if (pass->depth_texture)
        return BAD_ARGUMENT(world, "an overlay cannot read depth_texture; what hides an outline is "
                                   "the world's other entities");
    return PICKET_OK;
}

PicketStatus picket_overlay_draw(PicketOverlay *overlay, const PicketOutlineOptions *options,
                                 const PicketOutlinePass *pass) {
    TRY(check_begun(overlay));
    PicketOutlinePass own = pass ? *pass : picket_outline_pass();
    PicketWorld *world = overlay->world;
    OutlineRequest request;
    TRY(refuse_opengl_options(world, options, &own));
    TRY(outline_request_read(world, &overlay->storage, options, &own, &request));
    if (!request.unit_count)
        return PICKET_OK;
    TRY(world_update(world));
    request.view.region.rect =
        (Rect){0, 0, overlay->rings.damage.width, overlay->rings.damage.height};
    overlay->is_drawing = true;
    bool drawn = ring_overlay_draw(&overlay->rings, &request);
    overlay->is_drawing = false;
    return drawn ? PICKET_OK : NO_MEMORY(world);
}

PicketStatus picket_overlay_end(PicketOverlay *overlay, PicketImage *image) {
    if (!image)
        return BAD_ARGUMENT(overlay ? overlay->world : NULL, "an argument is NULL");
    *image = (PicketImage){0};
    TRY(check_begun(overlay));
    RingOverlay *rings = &overlay->rings;
    const Color *pixels = ring_overlay_end(rings);
    for (size_t i = 0; i < rings->changed.count; i++) {
        Rect rect = rings->changed.items[i];
        overlay->changed.items[i] =
            (PicketRect){rect.left, rect.top, rect_width(rect), rect_height(rect)};
    }
    overlay->has_begun = false;
    *image = (PicketImage){.pixels = (const uint8_t *)pixels,
                           .width = rings->damage.width,
                           .height = rings->damage.height,
                           .changed = overlay->changed.items,
                           .changed_count = rings->changed.count};
    return PICKET_OK;
}
