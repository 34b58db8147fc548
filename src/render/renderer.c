#include "render/renderer.h"

#include "core/base/bits.h"
#include "core/gpu/stencil_bits.h"
#include "render/stencil_view.h"

bool renderer_init(Renderer *renderer, GLADloadfunc load, Error *error) {
    *renderer = (Renderer){0};
    return gpu_init(&renderer->gpu, load, error);
}

void renderer_free(Renderer *renderer) {
    const Gl *gl = &renderer->gpu.gl;
    for (int i = 0; i < VIEW_COUNT; i++) {
        scene_pass_free(&renderer->scene_passes[i], gl);
        outliner_free(&renderer->outliners[i], gl);
    }
    shadows_free(&renderer->shadows, gl);
    terrain_free(&renderer->terrain);
    lod_selector_forget(&renderer->lod_selector);
    occluded_units_free(&renderer->occluded);
    overlay_pass_free(&renderer->overlay_pass, gl);
    target_free(&renderer->target, gl);
    ARRAY_FREE(&renderer->highlight_bits);
    gpu_free(&renderer->gpu);
}

void renderer_forget_scene(Renderer *renderer) {
    entity_textures_free(&renderer->gpu.entities, &renderer->gpu.gl);
    shadows_free(&renderer->shadows, &renderer->gpu.gl);
    terrain_free(&renderer->terrain);
    lod_selector_forget(&renderer->lod_selector);
}

static Rect whole_frame(const Renderer *renderer) {
    return (Rect){0, 0, renderer->target.width, renderer->target.height};
}

static void draw_outlines(Renderer *renderer, const Frame *frame, Outliner *outliner,
                          const OutlineJob *job) {
    GpuContext *gpu = &renderer->gpu;
    unsigned before = gpu->draw_calls;
    outline_finish(outliner, gpu, job);
    // The rings need no stencil, but the stencil view should still show who is selected.
    if (frame->settings->view_show == SHOW_STENCIL && outline_is_ring(job->request.settings.style))
        outline_mark(outliner, gpu, job);
    renderer->outline_draws += gpu->draw_calls - before;
}

// The minimap marks the selected with dots, and is too small for outlines and shadows.
static bool has_shadows(const Frame *frame, ViewName name) {
    return frame->settings->shadows && frame->settings->lighting && name != VIEW_MINIMAP;
}

static Specks specks_for(ViewName name, bool whole_pixels) {
    if (name == VIEW_MINIMAP)
        return SPECKS_MARKED;
    return whole_pixels ? SPECKS_SKIPPED : SPECKS_DRAWN;
}

// Culls the scene for a view, chooses its LODs and terrain, and batches it. Returns whether it has
// occluded units to draw.
static bool prepare_world(Renderer *renderer, const Frame *frame, ViewName name) {
    GpuContext *gpu = &renderer->gpu;
    const Settings *settings = frame->settings;
    const Level *level = frame->level;
    const View *view = &frame->layout.views[name];
    ScenePass *pass = &renderer->scene_passes[name];
    bool shaded = has_shadows(frame, name), whole_pixels = !renderer->target.canvas.samples;
    Vec3 sun = shaded ? sun_direction(settings) : (Vec3){0, 0, 0};
    // The margin does not follow the selection, so that selecting cannot move the depth range.
    scene_pass_gather(pass, gpu, frame->picker, view,
                      outline_reach(&settings->outline, frame->layout.size.scale) + 1,
                      level->floor);
    if (shaded)
        shadows_gather(&renderer->shadows, gpu, frame->picker, &pass->gpu_view.view, sun,
                       level->floor);
    lod_selector_prepare(&renderer->lod_selector, level, view, settings,
                         shaded ? &renderer->shadows.gathered : &pass->units.gathered);
    const TerrainView *hills = NULL;
    if (level->heightmap.heights &&
        !(hills = terrain_for(&renderer->terrain, level, name, view, settings->detail, sun)))
        gpu_fail_memory(gpu);
    renderer->shadows.hills = hills;
    bool has_occluded = name != VIEW_MINIMAP && occluded_units_find(&renderer->occluded, frame,
                                                                    view, &pass->units.gathered);
    scene_pass_batch(
        pass, gpu, frame->picker->scene,
        (BatchOptions){.view = view,
                       .allows_impostors = whole_pixels,
                       .specks = specks_for(name, whole_pixels),
                       .highlighted = renderer->highlight_bits.items,
                       .buckets = has_occluded ? renderer->occluded.buckets.items : NULL,
                       .bucket_count = has_occluded ? OCCLUSION_BUCKETS : 0,
                       .lods = lod_selector_provider(&renderer->lod_selector)},
        hills ? hills->surface : NULL);
    return has_occluded;
}

static void draw_world(Renderer *renderer, const Frame *frame, ViewName name, uint8_t view_bit) {
    GpuContext *gpu = &renderer->gpu;
    const Settings *settings = frame->settings;
    const Scene *scene = frame->picker->scene;
    const ScenePass *pass = &renderer->scene_passes[name];
    bool has_occluded = prepare_world(renderer, frame, name);
    OutlineJob job = {.request = {.picker = frame->picker,
                                  .view = frame->layout.views[name],
                                  .settings = settings->outline,
                                  .rules = settings->behavior.overlap_rules,
                                  .pixels_per_point = frame->layout.size.scale,
                                  .units = scene->selected,
                                  .unit_count = scene->selected_count},
                      .gpu_view = pass->gpu_view,
                      .canvas = renderer->target.canvas,
                      .lods = lod_selector_provider(&renderer->lod_selector),
                      .view_bit = view_bit};
    bool outlined = name != VIEW_MINIMAP && scene->selected_count,
         floor_hides = frame->level->heightmap.heights;

    // The outlines count as hidden only by what is drawn before outline_begin. Hills may hide a
    // unit, but a flat floor must not.
    scene_pass_draw_units(pass, gpu, scene, settings, view_bit, 1u << BUCKET_SCENERY);
    if (floor_hides)
        scene_pass_draw_floor(pass, gpu, scene, settings, view_bit);
    if (has_occluded) {
        occluded_units_draw(&renderer->occluded, pass, gpu, scene, &job.canvas, view_bit);
        scene_pass_draw_units(pass, gpu, scene, settings, view_bit, ~(1u << BUCKET_SCENERY));
    }
    if (outlined) {
        outline_begin(&renderer->outliners[name], gpu, &job);
        canvas_bind(&job.canvas, &gpu->cache, job.request.view.region.rect);
    }
    if (!floor_hides)
        scene_pass_draw_floor(pass, gpu, scene, settings, view_bit);
    if (has_shadows(frame, name))
        shadows_draw(&renderer->shadows, gpu, frame->picker, &pass->gpu_view,
                     sun_direction(settings), &job.lods, view_bit);
    scene_pass_draw_see_through(pass, gpu, scene, settings, view_bit);
    if (outlined)
        draw_outlines(renderer, frame, &renderer->outliners[name], &job);
}

static void draw_view(Renderer *renderer, const Frame *frame, ViewName name) {
    GpuContext *gpu = &renderer->gpu;
    const Canvas *canvas = &renderer->target.canvas;
    const Region *region = &frame->layout.views[name].region;
    uint8_t view_bit = region->shape == SHAPE_FULL ? 0 : STENCIL_VIEW;
    canvas_bind(canvas, &gpu->cache, region->rect);
    if (view_bit)
        stencil_open_view(gpu, canvas, region, frame->settings->background);
    draw_world(renderer, frame, name, view_bit);
    canvas_bind(canvas, &gpu->cache, region->rect);
    if (frame->settings->view_show == SHOW_STENCIL)
        stencil_paint_values(gpu, name == VIEW_MAIN ? 0 : view_bit);
    overlay_pass_draw(&renderer->overlay_pass, gpu, frame->overlay, (int)name,
                      whole_frame(renderer), view_bit);
}

static bool set_highlights(Renderer *renderer, const Frame *frame) {
    size_t words = bits_words(frame->picker->scene->count);
    if (!ARRAY_RESERVE(&renderer->highlight_bits, words))
        return false;
    while (renderer->highlight_bits.count < words)
        renderer->highlight_bits.items[renderer->highlight_bits.count++] = 0;
    for (size_t i = 0; i < frame->preview->count; i++)
        bits_add(renderer->highlight_bits.items, frame->preview->items[i]);
    return true;
}

static void draw_passes(Renderer *renderer, const Frame *frame) {
    GpuContext *gpu = &renderer->gpu;
    const Canvas *canvas = &renderer->target.canvas;
    Color back = frame->settings->background;
    canvas_bind(canvas, &gpu->cache, whole_frame(renderer));
    pass_clear_all(&gpu->cache, (const float[4]){(float)back.r / 255, (float)back.g / 255,
                                                 (float)back.b / 255, 1});
    for (ViewName name = VIEW_MAIN; name < VIEW_COUNT; name++)
        if (frame->layout.shown[name])
            draw_view(renderer, frame, name);
    canvas_bind(canvas, &gpu->cache, whole_frame(renderer));
    overlay_pass_draw(&renderer->overlay_pass, gpu, frame->overlay, LAYER_WINDOW,
                      whole_frame(renderer), 0);
    target_resolve(&renderer->target, &gpu->gl);
}

bool renderer_draw(Renderer *renderer, const Frame *frame, Error *error) {
    GpuContext *gpu = &renderer->gpu;
    WindowSize size = frame->layout.size;
    if (!target_fit(&renderer->target, &gpu->gl, window_pixel_width(size),
                    window_pixel_height(size), frame->settings->msaa, error))
        return false;
    if (!set_highlights(renderer, frame))
        return fail_memory(error);
    renderer->outline_draws = 0;
    gpu_begin(gpu, frame->picker->scene);
    draw_passes(renderer, frame);
    for (size_t i = 0; i < frame->preview->count; i++)
        bits_remove(renderer->highlight_bits.items, frame->preview->items[i]);
    GLenum problem = gpu->gl.GetError();
    return gpu_finish(gpu, error) &&
           (!problem || FAIL(error, STATUS_SYSTEM, "OpenGL error 0x%04x while drawing", problem));
}
