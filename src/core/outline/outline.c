#include "core/outline/outline.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"
#include "core/gpu/stencil_bits.h"
#include "core/outline/ring_programs.h"
#include "core/scene/hierarchy.h"

#include <string.h>

extern const ShaderFile SHADER_MARK_FRAG, SHADER_HULL_FRAG;
static const ProgramSource PROGRAM_MARK = {{NULL}, {&SHADER_MARK_FRAG}};
static const ProgramSource PROGRAM_HULL = {{NULL}, {&SHADER_HULL_FRAG}};

typedef struct {
    double scale, margin;
} Hull;

static Hull hull_of(const OutlineSettings *settings) {
    return (Hull){settings->style == OUTLINE_CLASSIC ? settings->scale : 1,
                  settings->style == OUTLINE_CAD ? settings->margin : 0};
}

// Frustum culling with a sphere around the entity's origin, which is loose but takes only a few
// nanoseconds. The frustum's planes must be normalised.
static bool may_show(const Scene *scene, Slot slot, double radius, Hull hull,
                     const Frustum *frustum) {
    const Transform *transform = &scene->transforms[slot];
    radius *= sqrtf(transform_stretch_squared(transform));
    radius = radius * (2 * hull.scale - 1) + 3 * hull.margin;
    for (int i = 0; i < frustum->count; i++)
        if (plane_distance(frustum->planes[i], transform_position(transform)) < -radius)
            return false;
    return true;
}

// Lists an entity, or an assembly's members. An assembly that is out of view is not even placed.
static bool gather_item(SlotList *gathered, const Scene *scene, Slot item, Hull hull,
                        const Frustum *frustum) {
    const Entity *entity = &scene->entities[item];
    if (entity->is_attached || !scene_is_seen(scene, item) ||
        (entity->is_assembly &&
         !may_show(scene, item, bounds_radius(&scene->assembly_bounds[item]), hull, frustum)))
        return true;
    assembly_place(scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(scene, item, slot))
        if (scene_is_seen(scene, slot) &&
            may_show(scene, slot, scene_radius_of(scene, slot), hull, frustum) &&
            !ARRAY_PUSH(gathered, slot))
            return false;
    return true;
}

// Lists the entities of the job's units that may show, unit by unit, and sets each unit's bit in
// `listed`. Returns false if memory runs out.
static bool gather_outlined(SlotList *gathered, uint64_t *listed, const OutlineJob *job) {
    const Scene *scene = job->picker->scene;
    View grown = view_grown(&job->view, outline_reach(&job->settings, job->pixels_per_point) + 1);
    Frustum frustum = view_frustum(&grown, grown.region.rect);
    for (int i = 0; i < frustum.count; i++) {
        Plane plane = frustum.planes[i];
        frustum.planes[i] = plane_blend(plane, 1 / vec3_length(plane.normal), plane, 0);
    }
    for (size_t i = 0; i < job->unit_count; i++) {
        Slot unit = job->units[i];
        ASSERT(unit < scene->count);
        for (Slot slot = bits_has(listed, unit) ? NO_SLOT : unit; slot != NO_SLOT;
             slot = hierarchy_next(scene, unit, slot))
            if (!gather_item(gathered, scene, slot, hull_of(&job->settings), &frustum))
                return false;
        bits_add(listed, unit);
    }
    return true;
}

static bool grow_listed_bits(Outliner *outliner, size_t count) {
    if (!ARRAY_RESERVE(&outliner->listed, bits_words(count)))
        return false;
    while (outliner->listed.count < bits_words(count))
        outliner->listed.items[outliner->listed.count++] = 0;
    return true;
}

static void begin_rings(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    RingPlan plan = ring_plan_make(job, gpu, outliner->rings.buffers.sizes);
    if (!outline_layers_sort(&outliner->outline_layers, job, plan.guard, &outliner->gathered,
                             outliner->listed.items))
        gpu_fail_memory(gpu);
    // Pixels in the guard read the view's edge, and multisampled ones their neighbours.
    else if (outliner->gathered.count && plan.tests_hidden && !job->depth.texture)
        depth_copy_take(&outliner->depth_copy, gpu, job, &outliner->outline_layers, plan.guard + 1);
}

void outline_begin(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    const Scene *scene = job->picker->scene;
    SlotList *gathered = &outliner->gathered;
    gathered->count = outliner->layers[0].batches.count = 0;
    if (!grow_listed_bits(outliner, scene->count)) {
        gpu_fail_memory(gpu);
        return;
    }
    if (!gather_outlined(gathered, outliner->listed.items, job))
        gpu_fail_memory(gpu);
    if (gathered->count && outline_is_ring(job->settings.style))
        begin_rings(outliner, gpu, job);
    for (size_t i = 0; i < job->unit_count; i++)
        bits_remove(outliner->listed.items, job->units[i]);
    if (gathered->count)
        gpu_pack_entities(gpu, scene, gathered);
}

static void batch_layer(Outliner *outliner, GpuContext *gpu, const OutlineJob *job, int layer) {
    // A hull may be any number of times as large as its cube, and an impostor cannot.
    Hull hull = hull_of(&job->settings);
    bool allows_impostors = !job->canvas.samples && hull.scale < 2 && hull.margin == 0;
    bool is_ring = outline_is_ring(job->settings.style);
    draw_list_finish(
        &outliner->layers[layer], gpu, job->picker->scene,
        (BatchOptions){.view = &job->view,
                       .allows_impostors = allows_impostors,
                       .buckets = is_ring ? outliner->outline_layers.buckets.items : NULL,
                       .bucket_count = is_ring ? OUTLINE_BUCKETS : 0,
                       .lods = job->lods,
                       .has_hulls = !is_ring});
}

// There is no depth test, so that an obstacle in front does not turn the outline into a solid fill.
void outline_mark(const Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    StencilState stencil = stencil_inside_view(job->view_bit);
    stencil.reference |= STENCIL_OUTLINE;
    stencil.write_mask = STENCIL_OUTLINE;
    stencil.front.passes = stencil.back.passes = OP_REPLACE;
    canvas_bind(&job->canvas, &gpu->cache, job->view.region.rect);
    entity_pass_draw(&(EntityPass){.state = {.stencil = stencil, .skips_color = true},
                                   .key.source = &PROGRAM_MARK,
                                   .gpu_view = &(GpuView){.view = job->view}},
                     outliner->layers, gpu, job->picker->scene);
}

static void set_hull_uniforms(const GpuContext *gpu, const void *context) {
    const OutlineJob *job = context;
    const OutlineSettings *settings = &job->settings;
    uniform_float(gpu, "u_hull_scale", hull_of(settings).scale);
    uniform_float(gpu, "u_hull_margin", hull_of(settings).margin);
    outline_set_color_uniforms(job, gpu);
}

static void draw_hulls(const Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    StencilState unmarked = {.compare = COMPARE_EQUAL,
                             .reference = job->view_bit,
                             .read_mask = job->view_bit | STENCIL_OUTLINE};
    entity_pass_draw(&(EntityPass){.state = {.stencil = unmarked},
                                   .key = {.source = &PROGRAM_HULL, .features = WITH_HULL},
                                   .gpu_view = &(GpuView){.view = job->view},
                                   .set_uniforms = set_hull_uniforms,
                                   .context = job},
                     outliner->layers, gpu, job->picker->scene);
}

static void finish_hulls(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    SlotList *listed = &outliner->layers[0].gathered;
    if (!ARRAY_RESERVE(listed, outliner->gathered.count)) {
        gpu_fail_memory(gpu);
        return;
    }
    listed->count = outliner->gathered.count;
    memcpy(listed->items, outliner->gathered.items, listed->count * sizeof *listed->items);
    batch_layer(outliner, gpu, job, 0);
    outline_mark(outliner, gpu, job);
    draw_hulls(outliner, gpu, job);
}

// Lists the entities of one layer that the plan's window needs. Returns false if memory runs out.
static bool list_layer(Outliner *outliner, const OutlineJob *job, const RingPlan *plan, int layer) {
    const OutlineLayers *layers = &outliner->outline_layers;
    SlotList *listed = &outliner->layers[layer].gathered;
    listed->count = 0;
    for (size_t i = 0; i < layers->members.count; i++) {
        const LayerMember *member = &layers->members.items[i];
        for (uint32_t j = member->first;
             member->layer == layer && j < member->first + member->count; j++)
            if (ring_plan_window_needs(plan,
                                       canvas_flip(&job->canvas, layers->entity_rects.items[j])) &&
                !ARRAY_PUSH(listed, outliner->gathered.items[j]))
                return false;
    }
    return true;
}

// Draws the layers from back to front.
static void draw_window(Outliner *outliner, GpuContext *gpu, const OutlineJob *job,
                        const RingPlan *plan) {
    for (int layer = OUTLINE_LAYERS - 1; layer >= 0 && !gpu->failed; layer--) {
        Rings *rings = layer && !gpu->is_guest ? &outliner->rings_behind : &outliner->rings;
        if (!list_layer(outliner, job, plan, layer))
            gpu_fail_memory(gpu);
        if (!outliner->layers[layer].gathered.count)
            continue;
        batch_layer(outliner, gpu, job, layer);
        rings_begin(rings, gpu, job, plan, &outliner->outline_layers, layer);
        if (!gpu->failed)
            rings_finish(rings, gpu, job, &outliner->layers[layer]);
    }
}

static void finish_rings(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    const OutlineLayers *layers = &outliner->outline_layers;
    RingPlan plan = ring_plan_make(job, gpu, outliner->rings.buffers.sizes);
    Rect all = layers->members.items[0].screen_rect;
    for (size_t i = 1; i < layers->members.count; i++)
        all = rect_union(all, layers->members.items[i].screen_rect);
    all = rect_intersection(rect_grown(canvas_flip(&job->canvas, all), plan.reach), plan.view);
    gl_bind_texture(&gpu->gl, UNIT_SCENE_DEPTH,
                    job->depth.texture ? job->depth.texture : outliner->depth_copy.texture);
    for (int y = all.top; y < all.bottom && !rect_is_empty(all); y = plan.painted.bottom) {
        for (int x = all.left; x < all.right; x = plan.painted.right) {
            ring_plan_place_window(&plan, x, y);
            draw_window(outliner, gpu, job, &plan);
        }
    }
}

void outline_finish(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    bool shows = outliner->gathered.count && !gpu->failed;
    if (shows && outline_is_ring(job->settings.style))
        finish_rings(outliner, gpu, job);
    else if (shows)
        finish_hulls(outliner, gpu, job);
    // Each frame must wipe out the last one's tiles. This frame did not finish, so start afresh.
    if (gpu->failed) {
        rings_free(&outliner->rings, &gpu->gl);
        rings_free(&outliner->rings_behind, &gpu->gl);
    }
}

void outline_prepare(GpuContext *gpu) {
    entity_pass_prepare(gpu, (ProgramKey){.source = &PROGRAM_MARK});
    entity_pass_prepare(gpu, (ProgramKey){.source = &PROGRAM_HULL, .features = WITH_HULL});
    ring_programs_prepare(gpu);
}

void outliner_free(Outliner *outliner, const Gl *gl) {
    ARRAY_FREE(&outliner->gathered);
    ARRAY_FREE(&outliner->listed);
    outline_layers_free(&outliner->outline_layers);
    depth_copy_free(&outliner->depth_copy, gl);
    for (int layer = 0; layer < OUTLINE_LAYERS; layer++)
        draw_list_free(&outliner->layers[layer], gl);
    rings_free(&outliner->rings_behind, gl);
    rings_free(&outliner->rings, gl);
}
