#include "render/outline.h"

#include "render/stencil_bits.h"

typedef struct {
    double scale, margin;
} Hull;

static Hull hull_of(const OutlineSettings *settings) {
    return settings->style == OUTLINE_CAD ? (Hull){1, settings->margin}
                                          : (Hull){settings->scale, 0};
}

// By the sphere around the hull, which is loose but cheap.
static bool hull_may_show(const Scene *scene, Slot slot, Hull hull, const Frustum *frustum) {
    Bounds bounds = scene_bounds_of(scene, slot);
    Vec3 center = bounds_center(&bounds);
    double radius = vec3_length(bounds_size(&bounds)) / 2 * hull.scale + 3 * hull.margin;
    for (int i = 0; i < frustum->count; i++)
        if (plane_distance(frustum->planes[i], center) < -radius)
            return false;
    return true;
}

static void gather_hulls(SlotList *gathered, const OutlineJob *job) {
    const Scene *scene = job->picker->scene;
    Frustum frustum = view_frustum(&job->view, job->view.region.rect);
    for (int i = 0; i < frustum.count; i++) {
        Plane plane = frustum.planes[i];
        frustum.planes[i] = plane_blend(plane, 1 / vec3_length(plane.normal), plane, 0);
    }
    for (uint32_t i = 0; i < scene->selected_count; i++)
        if (hull_may_show(scene, scene->selected[i], hull_of(&job->settings), &frustum))
            gathered->items[gathered->count++] = scene->selected[i];
}

void outline_begin(Outliner *outliner, Painter *painter, const OutlineJob *job) {
    const Scene *scene = job->picker->scene;
    SlotList *gathered = &outliner->selected.gathered;
    gathered->count = 0;
    if (!ARRAY_RESERVE(gathered, scene->selected_count))
        painter_fail_memory(painter);
    else if (!outline_is_ring(job->settings.style))
        gather_hulls(gathered, job);
    else if (scene->selected_count)
        rings_begin(&outliner->rings, painter, job, gathered);
    draw_list_finish(&outliner->selected, painter, scene, NULL);
}

// With no depth test, so that an obstacle in front does not turn the border into a solid fill.
void outline_mark(const Outliner *outliner, Painter *painter, const OutlineJob *job) {
    StencilState stencil = stencil_inside_view(job->view_bit);
    stencil.reference |= STENCIL_OUTLINE;
    stencil.write_mask = STENCIL_OUTLINE;
    stencil.front.passes = stencil.back.passes = OP_REPLACE;
    canvas_bind(&job->canvas, &painter->gl, job->view.region.rect);
    draw_list_draw(&outliner->selected, painter, job->picker->scene,
                   &(EntityPass){.state = {.stencil = stencil, .skips_color = true},
                                 .key = {PROGRAM_MARK},
                                 .lens = &(Lens){.view = job->view}});
}

static void set_hull_uniforms(const Painter *painter, const void *context) {
    const OutlineSettings *settings = context;
    uniform_float(painter, "u_hull_scale", hull_of(settings).scale);
    uniform_float(painter, "u_hull_margin", hull_of(settings).margin);
    uniform_rgb(painter, "u_outline_color", settings->color);
}

static void draw_hulls(const Outliner *outliner, Painter *painter, const OutlineJob *job) {
    StencilState unmarked = {.compare = COMPARE_EQUAL,
                             .reference = job->view_bit,
                             .read_mask = job->view_bit | STENCIL_OUTLINE};
    draw_list_draw(&outliner->selected, painter, job->picker->scene,
                   &(EntityPass){.state = {.stencil = unmarked},
                                 .key = {.name = PROGRAM_HULL, .features = WITH_HULL},
                                 .lens = &(Lens){.view = job->view},
                                 .set_uniforms = set_hull_uniforms,
                                 .context = &job->settings});
}

void outline_finish(Outliner *outliner, Painter *painter, const OutlineJob *job) {
    if (!outliner->selected.gathered.count || painter->failed)
        return;
    if (outline_is_ring(job->settings.style)) {
        rings_finish(&outliner->rings, painter, job, &outliner->selected);
    } else {
        outline_mark(outliner, painter, job);
        draw_hulls(outliner, painter, job);
    }
}

void outliner_free(Outliner *outliner, const Gl *gl) {
    draw_list_free(&outliner->selected, gl);
    rings_free(&outliner->rings, gl);
}
