// The program's own outline passes, over a host's frame.
#include "library/host_state.h"
#include "library/lookout.h"

#include "core/gpu/stencil_bits.h"
#include "core/outline/outline.h"

#define MOST_WIDTH 256

_Static_assert(PICKET_STENCIL_BIT == STENCIL_OUTLINE, "the header tells hosts which bit is used");
_Static_assert(PICKET_STYLE_GLOW == (int)OUTLINE_GLOW &&
                   PICKET_STYLE_CLASSIC == (int)OUTLINE_CLASSIC &&
                   PICKET_STYLE_CAD == (int)OUTLINE_CAD && PICKET_HIDDEN_SAME == (int)HIDDEN_SAME &&
                   PICKET_HIDDEN_NONE == (int)HIDDEN_NONE && PICKET_HIDDEN_XRAY == (int)HIDDEN_XRAY,
               "the API's values are passed straight on");

struct PicketOutliner {
    PicketWorld *world;
    Painter painter;
    Outliner outliner;
    Error error;
};

PicketOutlineOptions picket_outline_options(void) {
    OutlineSettings usual = outline_settings_default();
    return (PicketOutlineOptions){
        .color = (uint32_t)(usual.color.r << 16 | usual.color.g << 8 | usual.color.b),
        .width = (float)usual.width,
        .scale = (float)usual.scale,
        .margin = (float)usual.margin};
}

PicketStatus picket_outliner_create(PicketWorld *world, PicketGlLoader load,
                                    PicketOutliner **outliner) {
    if (outliner)
        *outliner = NULL;
    if (!world || !load || !outliner)
        return BAD_ARGUMENT(world, "an argument is NULL");
    PicketOutliner *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY(world);
    if (!painter_init(&made->painter, load, &made->error)) {
        world_note(world, "%s", made->error.message);
        free(made);
        return PICKET_ERROR_GRAPHICS;
    }
    made->world = world;
    *outliner = made;
    return PICKET_OK;
}

void picket_outliner_destroy(PicketOutliner *outliner) {
    if (!outliner)
        return;
    outliner_free(&outliner->outliner, &outliner->painter.gl);
    painter_free(&outliner->painter);
    free(outliner);
}

static bool read_options(const PicketOutlineOptions *options, OutlineSettings *settings) {
    *settings = outline_settings_default();
    if (!options)
        return true;
    settings->style = (OutlineStyle)options->style;
    settings->hidden = (OutlineHidden)options->hidden;
    settings->width = options->width;
    settings->scale = options->scale;
    settings->margin = options->margin;
    return reserved_is_zero(options->reserved) && (unsigned)options->style <= PICKET_STYLE_CAD &&
           (unsigned)options->hidden <= PICKET_HIDDEN_XRAY &&
           (options->color == PICKET_DEFAULT_COLOR ||
            color_from_rgb(options->color, &settings->color)) &&
           options->width > 0 && options->width <= MOST_WIDTH && options->scale >= 1 &&
           options->margin >= 0 && isfinite(options->scale + options->margin);
}

static void clear_outline_bit(const Gl *gl, const OutlineJob *job) {
    canvas_bind(&job->canvas, gl, job->view.region.rect);
    pass_clear_stencil(gl, STENCIL_OUTLINE);
}

static bool draw(PicketOutliner *outliner, const HostState *host, const OutlineSettings *settings) {
    Painter *painter = &outliner->painter;
    const Gl *gl = &painter->gl;
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return FAIL(&outliner->error, STATUS_SYSTEM, "the bound framebuffer is not complete");
    View view = outliner->world->camera.view;
    view.region.rect =
        (Rect){host->viewport[0], 0, host->viewport[0] + host->viewport[2], host->viewport[3]};
    OutlineJob job = {.picker = &outliner->world->picker,
                      .view = view,
                      .lens.view = view,
                      .canvas = host_canvas(gl, host),
                      .settings = *settings,
                      .pixels_per_point = 1,
                      .units = outliner->world->scene.selected,
                      .unit_count = outliner->world->scene.selected_count};
    bool uses_stencil = !outline_is_ring(settings->style);
    if (uses_stencil && !host->has_stencil)
        return FAIL(&outliner->error, STATUS_SYSTEM,
                    "classic and cad need 8 stencil bits, and the bound framebuffer has no such "
                    "stencil buffer");
    if (rect_is_empty(view.region.rect))
        return true;

    painter_begin(painter, &outliner->world->scene);
    if (uses_stencil)
        clear_outline_bit(gl, &job);
    outline_begin(&outliner->outliner, painter, &job);
    outline_finish(&outliner->outliner, painter, &job);
    if (uses_stencil)
        clear_outline_bit(gl, &job);
    return painter_finish(painter, &outliner->error);
}

PicketStatus picket_outliner_draw(PicketOutliner *outliner, const PicketOutlineOptions *options) {
    OutlineSettings settings;
    if (outliner)
        outliner->error.message[0] = '\0';
    if (!outliner || !read_options(options, &settings))
        return BAD_ARGUMENT(outliner ? outliner->world : NULL,
                            "an outline option is out of range: width is above 0 and at most 256, "
                            "scale at least 1, and margin at least 0");
    PicketWorld *world = outliner->world;
    uploads_drop_unused(&outliner->painter.uploads, &outliner->painter.gl);
    Pane camera;
    TRY(camera_read(world, &(PicketCamera){0}, &camera));
    if (!world->scene.selected_count)
        return PICKET_OK;
    TRY(world_catch_up(world));
    HostState host;
    host_state_take_over(&host, &outliner->painter.gl);
    bool drawn = draw(outliner, &host, &settings);
    host_state_restore(&host, &outliner->painter.gl);
    if (drawn)
        return PICKET_OK;
    return FAILURE(world,
                   outliner->error.out_of_memory ? PICKET_ERROR_MEMORY : PICKET_ERROR_GRAPHICS,
                   "%s", outliner->error.message);
}

const char *picket_outliner_error(const PicketOutliner *outliner) {
    return outliner && !outliner->error.out_of_memory ? outliner->error.message : "";
}
