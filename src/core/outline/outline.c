#include "core/outline/outline.h"

#include "core/base/assertion.h"
#include "core/gpu/stencil_bits.h"
#include "core/outline/ring_programs.h"

#include <string.h>

extern const ShaderFile SHADER_MARK_FRAG, SHADER_HULL_FRAG;
static const ProgramSource PROGRAM_MARK = {{NULL}, {&SHADER_MARK_FRAG}};
static const ProgramSource PROGRAM_HULL = {{NULL}, {&SHADER_HULL_FRAG}};

static void begin_rings(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    RingPlan plan = ring_plan_make(job, gpu, outliner->rings.buffers.sizes);
    OutlineLayers *layers = &outliner->outline_layers;
    // Samples lie up to half a pixel from its centre.
    double slack = job->canvas.samples ? 0.5 : 0;
    if (!outline_layers_sort(layers, &job->request, plan.guard, slack, &outliner->outlined) ||
        !outline_layers_find_touching(layers, &job->request, plan.guard, &outliner->outlined))
        gpu_fail_memory(gpu);
    // Pixels in the guard read the view's edge, and multisampled ones their neighbours.
    else if (outliner->outlined.slots.count && plan.tests_hidden && !job->depth.texture)
        depth_copy_take(&outliner->depth_copy, gpu, job, &outliner->outline_layers, plan.guard + 1);
}

// Flat sprites each get a rank of their own. Otherwise entities with the same tie key share one.
static bool rank_entities(Outliner *outliner, const GpuContext *gpu,
                          const OutlineRequest *request) {
    const Scene *scene = request->picker->scene;
    const SlotList *slots = &outliner->outlined.slots;
    Ranks *ranks = &outliner->ranks;
    if (!ranks_sort(ranks, scene, &request->view, slots) ||
        !ARRAY_RESERVE(&outliner->rank_by_index, gpu->packed.transforms.count))
        return false;
    uint64_t last_key = 0;
    for (uint32_t i = 0, rank = 0; i < slots->count; i++) {
        Slot slot = slots->items[ranks->sorted.items[i].item];
        rank += i && (ranks->is_flat || scene_tie_key(scene, slot) != last_key);
        last_key = scene_tie_key(scene, slot);
        outliner->rank_by_index.items[gpu_entity_index(gpu, slot)] = rank;
    }
    return true;
}

void outline_begin(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    const Scene *scene = job->request.picker->scene;
    const SlotList *gathered = &outliner->outlined.slots;
    outliner->layers[0].batches.count = 0;
    if (!outlined_gather(&outliner->outlined, &job->request))
        gpu_fail_memory(gpu);
    if (gathered->count && outline_is_ring(job->request.settings.style))
        begin_rings(outliner, gpu, job);
    outlined_unlist(&outliner->outlined, &job->request);
    if (!gathered->count || !gpu->is_guest)
        return;
    gpu_pack_entities(gpu, scene, gathered);
    if (!gpu->failed && !rank_entities(outliner, gpu, &job->request))
        gpu_fail_memory(gpu);
}

static void batch_layer(Outliner *outliner, GpuContext *gpu, const OutlineJob *job, int layer) {
    // A hull may be any number of times as large as its cube, and an impostor cannot.
    Hull hull = hull_of(&job->request.settings);
    bool allows_impostors = !job->canvas.samples && hull.scale < 2 && hull.margin == 0;
    bool is_ring = outline_is_ring(job->request.settings.style);
    draw_list_finish(
        &outliner->layers[layer], gpu, job->request.picker->scene,
        (BatchOptions){.view = &job->request.view,
                       .allows_impostors = allows_impostors,
                       .buckets = is_ring ? outliner->outline_layers.buckets.items : NULL,
                       .bucket_count = is_ring ? OUTLINE_BUCKETS : 0,
                       .ranks = outliner->rank_by_index.items,
                       .lods = job->lods,
                       .has_hulls = !is_ring});
}

// There is no depth test, so that an obstacle in front does not turn the outline into a solid fill.
void outline_mark(const Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    StencilState stencil = stencil_inside_view(job->view_bit);
    stencil.reference |= STENCIL_OUTLINE;
    stencil.write_mask = STENCIL_OUTLINE;
    stencil.front.passes = stencil.back.passes = OP_REPLACE;
    canvas_bind(&job->canvas, &gpu->cache, job->request.view.region.rect);
    entity_pass_draw(&(EntityPass){.state = {.stencil = stencil, .skips_color = true},
                                   .key.source = &PROGRAM_MARK,
                                   .gpu_view = &(GpuView){.view = job->request.view}},
                     outliner->layers, gpu, job->request.picker->scene);
}

static void set_hull_uniforms(const GpuContext *gpu, const void *context) {
    const OutlineJob *job = context;
    const OutlineSettings *settings = &job->request.settings;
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
                                   .gpu_view = &(GpuView){.view = job->request.view},
                                   .set_uniforms = set_hull_uniforms,
                                   .context = job},
                     outliner->layers, gpu, job->request.picker->scene);
}

static void finish_hulls(Outliner *outliner, GpuContext *gpu, const OutlineJob *job) {
    SlotList *listed = &outliner->layers[0].gathered;
    if (!ARRAY_RESERVE(listed, outliner->outlined.slots.count)) {
        gpu_fail_memory(gpu);
        return;
    }
    listed->count = outliner->outlined.slots.count;
    memcpy(listed->items, outliner->outlined.slots.items, listed->count * sizeof *listed->items);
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
                !ARRAY_PUSH(listed, outliner->outlined.slots.items[j]))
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
        rings->is_flat = outliner->ranks.is_flat;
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
    bool shows = outliner->outlined.slots.count && !gpu->failed;
    if (shows && outline_is_ring(job->request.settings.style))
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
    outlined_free(&outliner->outlined);
    ARRAY_FREE(&outliner->ranks.sorted);
    ARRAY_FREE(&outliner->rank_by_index);
    outline_layers_free(&outliner->outline_layers);
    depth_copy_free(&outliner->depth_copy, gl);
    for (int layer = 0; layer < OUTLINE_LAYERS; layer++)
        draw_list_free(&outliner->layers[layer], gl);
    rings_free(&outliner->rings_behind, gl);
    rings_free(&outliner->rings, gl);
}
