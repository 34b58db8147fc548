#include "render/scene_pass.h"

#include "core/pick/bvh_frustum.h"
#include "render/depth_range.h"

extern const ShaderFile SHADER_SCENE_FRAG;
static const ProgramSource PROGRAM_SCENE = {
    {NULL}, {&SHADER_DEPTH_GLSL, &SHADER_SRGB_GLSL, &SHADER_SCENE_FRAG}};

static bool gather_span(ScenePass *pass, const Scene *scene, const BvhSpan *span, Slot floor) {
    SlotList *units = &pass->units.gathered;
    if (!ARRAY_RESERVE(units, units->count + span->count))
        return false;
    for (uint32_t i = 0; i < span->count; i++) {
        Slot slot = span->items[i];
        if (slot == floor && !ARRAY_PUSH(&pass->floor.gathered, slot))
            return false;
        if (slot != floor && scene_is_alive(scene, slot))
            units->items[units->count++] = slot;
    }
    return true;
}

static bool has_see_through(const Mesh *mesh) {
    return mesh && mesh->solid_triangle_count < mesh->triangle_count;
}

static bool gather_see_through(ScenePass *pass, const Scene *scene, const View *view) {
    const SlotList *units = &pass->units.gathered;
    bool any = false;
    for (size_t i = 0; i < scene->meshes.count; i++)
        any |= has_see_through(scene->meshes.items[i]);
    pass->by_depth.count = 0;
    for (size_t i = 0; any && i < units->count; i++) {
        if (!has_see_through(scene_mesh_of(scene, units->items[i])))
            continue;
        Bounds bounds = scene_bounds_of(scene, units->items[i]);
        double depth = vec3_dot(view->z.normal, vec3_sub(bounds_center(&bounds), view->eye));
        if (!ARRAY_PUSH(&pass->by_depth, (SortPair){sort_key((float)-depth), units->items[i]}))
            return false;
    }
    size_t count = pass->by_depth.count;
    SlotList *gathered = &pass->see_through.gathered;
    if (!ARRAY_RESERVE(&pass->by_depth, 2 * count) || !ARRAY_RESERVE(gathered, count))
        return false;
    if (count)
        sort_pairs(pass->by_depth.items, pass->by_depth.items + count, count);
    for (gathered->count = 0; gathered->count < count; gathered->count++)
        gathered->items[gathered->count] = pass->by_depth.items[gathered->count].item;
    return true;
}

void scene_pass_gather(ScenePass *pass, GpuContext *gpu, const Picker *picker, const View *view,
                       int margin, Slot floor) {
    View grown = view_grown(view, margin);
    Frustum frustum = view_frustum(&grown, grown.region.rect);
    DepthRange range = depth_range_start(&grown);
    pass->units.gathered.count = pass->floor.gathered.count = 0;
    BvhFrustumTraversal traversal;
    bvh_frustum_start_in_order(&traversal, &picker->bvh, &frustum, view->z.normal);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);) {
        depth_range_add(&range, &span.bounds);
        if (!gather_span(pass, picker->scene, &span, floor))
            gpu_fail_memory(gpu);
    }
    pass->gpu_view = depth_range_gpu_view(&range, view);
}

void scene_pass_batch(ScenePass *pass, GpuContext *gpu, const Scene *scene, BatchOptions options,
                      Mesh *floor) {
    draw_list_finish(&pass->units, gpu, scene, options);
    draw_list_finish(&pass->floor, gpu, scene, (BatchOptions){0});
    if (floor && pass->floor.batches.count)
        pass->floor.batches.items[0].drawn = floor;
    if (!gather_see_through(pass, scene, options.view)) {
        gpu_fail_memory(gpu);
        pass->see_through.gathered.count = 0;
    }
    options.keeps_order = true;
    options.buckets = NULL;
    options.bucket_count = 0;
    draw_list_finish(&pass->see_through, gpu, scene, options);
}

static void set_light(const GpuContext *gpu, const void *settings) {
    uniform_vec3(gpu, "u_to_sun", vec3_scale(sun_direction(settings), -1));
}

static EntityPass shaded_pass(const ScenePass *pass, const Settings *settings, uint8_t view_bit) {
    return (EntityPass){.state = {.depth_compare = COMPARE_LESS,
                                  .writes_depth = true,
                                  .stencil = stencil_inside_view(view_bit)},
                        .key = {.source = &PROGRAM_SCENE,
                                .features = WITH_SHADED | (settings->lighting ? WITH_LIT : 0)},
                        .gpu_view = &pass->gpu_view,
                        .set_uniforms = set_light,
                        .context = settings,
                        .parts = PARTS_SOLID};
}

void scene_pass_draw_units(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit, uint32_t buckets) {
    EntityPass units = shaded_pass(pass, settings, view_bit);
    units.skipped_buckets = ~buckets;
    entity_pass_draw(&units, &pass->units, gpu, scene);
}

// The floor has a polygon offset, so that a road lying flat on it shows, just as it wins a pick.
void scene_pass_draw_floor(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                           const Settings *settings, uint8_t view_bit) {
    EntityPass floor = shaded_pass(pass, settings, view_bit);
    floor.state.pushed_back = true;
    entity_pass_draw(&floor, &pass->floor, gpu, scene);
}

void scene_pass_draw_see_through(const ScenePass *pass, GpuContext *gpu, const Scene *scene,
                                 const Settings *settings, uint8_t view_bit) {
    EntityPass see_through = shaded_pass(pass, settings, view_bit);
    see_through.state.depth_compare = COMPARE_LESS_OR_EQUAL;
    see_through.state.writes_depth = false;
    see_through.state.blend = BLEND_OVER;
    see_through.parts = PARTS_SEE_THROUGH;
    entity_pass_draw(&see_through, &pass->see_through, gpu, scene);
}

void scene_pass_free(ScenePass *pass, const Gl *gl) {
    draw_list_free(&pass->see_through, gl);
    ARRAY_FREE(&pass->by_depth);
    draw_list_free(&pass->units, gl);
    draw_list_free(&pass->floor, gl);
}
