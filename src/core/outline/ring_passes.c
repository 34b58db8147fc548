// The rings' passes. rings_finish, at the end, runs them in order: mask, cover, seeds, extents,
// rows, and columns, which paints.
#include "core/outline/ring.h"

#include "core/base/assertion.h"
#include "core/outline/ring_programs.h"

// The rounding of reversed float depth that the mask tolerates, as a fraction of the depth.
#define HALF_FLOAT_ROUNDING 0x1p-9
#define FLOAT_ROUNDING 1e-5
// The depth between two ranks of flat sprites, in pixel widths. It is large enough to decide
// is_in_front in ring_column.frag at the widest ring.
#define PIXELS_PER_FLAT_RANK 1e4

typedef struct {
    Rings *rings;
    const RingPlan *plan;
    GpuContext *gpu;
    const OutlineJob *job;
    // Shader features for this frame. Each is the WITH_ bit of the same name, or 0.
    unsigned multisampled, xray, seeded, touching, tagged;
    uint32_t bucket; // the one being drawn into the mask
} RingPasses;

// The tiles of the last frame, which must be wiped, may lie outside this one's mask.
static void bind_ring_target(const RingPasses *passes, RingBuffer name) {
    const Gl *gl = &passes->gpu->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, passes->rings->buffers.framebuffers[name]);
    gl_cache_viewport(&passes->gpu->cache, ring_plan_whole(passes->plan));
    gl_cache_switch(&passes->gpu->cache, CACHED_SCISSOR_TEST, false);
}

// The scissor is for points, which the viewport does not clip.
static void aim_at_mask(const RingPasses *passes) {
    gl_cache_viewport(&passes->gpu->cache, ring_plan_mask(passes->plan));
    gl_cache_scissor(&passes->gpu->cache, ring_plan_mask(passes->plan));
}

static ProgramKey key_of(const RingPasses *passes, RingProgram program, unsigned features) {
    return ring_program_key(program, features | passes->seeded | passes->touching | passes->tagged,
                            passes->plan, passes->gpu);
}

static bool use_tile_program(const RingPasses *passes, RingProgram program, unsigned features) {
    const RingSizes *sizes = &passes->plan->sizes;
    if (!gpu_use(passes->gpu, key_of(passes, program, features)))
        return false;
    uniform_int(passes->gpu, "u_ring_reach", passes->plan->reach);
    uniform_float2(passes->gpu, "u_tile_count", sizes->columns, sizes->rows);
    uniform_float2(passes->gpu, "u_texel_size", 1.0 / ring_plan_whole(passes->plan).right,
                   1.0 / ring_plan_whole(passes->plan).bottom);
    uniform_float(passes->gpu, "u_row_direction", 1);
    uniform_int(passes->gpu, "u_is_merged", passes->job->request.settings.group == GROUP_MERGED);
    if (passes->touching)
        gpu_view_set_uniforms(passes->gpu, &passes->job->gpu_view, false);
    return true;
}

static void draw_tiles(const RingPasses *passes, TileDraw list) {
    const Rings *rings = passes->rings;
    const Gl *gl = &passes->gpu->gl;
    size_t first = rings->tile_starts[list];
    GLsizei count = (GLsizei)(rings->tile_starts[list + 1] - first);
    gl->BindVertexArray(rings->tile_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, rings->tile_buffer);
    gl->VertexAttribIPointer(0, 2, GL_SHORT, sizeof(Tile), gl_offset(first * sizeof(Tile)));
    if (ring_plan_uses_quads(passes->plan, passes->gpu)) {
        gl->DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
    } else {
        int tile = passes->plan->sizes.tile;
        gl_cache_switch(&passes->gpu->cache, CACHED_PROGRAM_POINT_SIZE, false);
        if (gl_cache_changes(&passes->gpu->cache, CACHED_POINT_SIZE, (uint32_t)tile))
            gl->PointSize((float)tile);
        gl->DrawArrays(GL_POINTS, 0, count);
    }
    passes->gpu->draw_calls++;
}

static DepthPrecision depth_precision(const OutlineJob *job) {
    if (job->depth.texture)
        return job->depth.texture_precision;
    GLenum format = job->canvas.depth_format;
    if (format == GL_DEPTH_COMPONENT32F || format == GL_DEPTH32F_STENCIL8)
        return (DepthPrecision){32, true};
    return (DepthPrecision){format == GL_DEPTH_COMPONENT16 ? 16 : 24, false};
}

// Returns the size of a depth step, of which ring_mask.frag tolerates eight. For a format of 16
// bits or fewer, those eight make two of the format's own.
static double depth_step(DepthPrecision precision) {
    const int half_float_digits = 11;
    if (!precision.bits || precision.bits > 16)
        return 0x1p-24;
    return ldexp(0.25, -(precision.is_float ? half_float_digits : precision.bits));
}

static void set_depth_uniforms(const GpuContext *gpu, const OutlineJob *job) {
    const SceneDepth *depth = &job->depth;
    DepthPrecision precision = depth_precision(job);
    bool is_half_float = precision.is_float && precision.bits <= 16;
    // Reversed floats keep their precision near 0, so their rounding is relative to the depth.
    bool is_relative = precision.is_float && depth->is_reversed && depth->has_no_offset;
    double scale = (depth->is_halved ? 2 : 1) * (depth->is_reversed ? -1 : 1);
    if (depth->is_reversed)
        uniform_float(gpu, "u_relative_rounding",
                      is_relative && is_half_float ? HALF_FLOAT_ROUNDING : FLOAT_ROUNDING);
    uniform_float2(gpu, "u_depth_map", scale, depth->is_halved ? -scale / 2 : 0);
    uniform_float(gpu, "u_depth_step", is_relative ? 0 : depth_step(precision) * fabs(scale));

    const View *view = &job->gpu_view.view;
    Plane from_far = plane_blend(view->w, 0.5, view->z, -0.5);
    float plane[4] = {
        [3] = (float)plane_distance(from_far, vec3_sub(gpu_view_eye(&job->gpu_view), view->eye))};
    vec3_store(from_far.normal, plane);
    uniform_float4(gpu, "u_from_far", plane);
}

static void set_mask_uniforms(const GpuContext *gpu, const void *context) {
    const RingPasses *passes = context;
    const RingPlan *plan = passes->plan;
    const View *view = &passes->job->gpu_view.view;
    double pixels = view_magnification(view);
    if (view_is_perspective(view))
        uniform_float2(gpu, "u_depth_to_pixels", pixels * log(2), 0);
    else
        uniform_float2(gpu, "u_depth_to_pixels", 0, 2 * pixels / vec3_length(view->z.normal));
    ring_plan_set_uniforms(plan, gpu);
    uniform_int4(
        gpu, "u_view_pixels",
        (GLint[]){plan->view.left, plan->view.top, plan->view.right - 1, plan->view.bottom - 1});
    set_depth_uniforms(gpu, passes->job);
    uniform_float(gpu, "u_pixels_per_rank", passes->rings->is_flat ? PIXELS_PER_FLAT_RANK : 0);
    uniform_int(gpu, "u_bucket", (int)passes->bucket);
}

// Returns a stencil state that writes `value` to `bits` whether or not the depth test passes.
static StencilState stencil_always_writing(uint8_t bits, uint8_t value) {
    StencilOps replace = {OP_KEEP, OP_REPLACE, OP_REPLACE};
    return (StencilState){
        .reference = value, .write_mask = bits, .front = replace, .back = replace};
}

static void erase_tiles(const RingPasses *passes, RingBuffer name) {
    if (!use_tile_program(passes, RING_ERASE, name == BUFFER_MASK ? WITH_PACKED : 0))
        return;
    bind_ring_target(passes, name);
    pass_apply(
        &passes->gpu->cache,
        name == BUFFER_COVER
            ? &(PassState){0}
            : &(PassState){.writes_depth = true, .stencil = stencil_always_writing(UINT8_MAX, 0)});
    draw_tiles(passes, DRAW_INNER);
}

static GpuView mask_gpu_view(const RingPasses *passes) {
    GpuView gpu_view = passes->job->gpu_view;
    gpu_view.view = view_grown(&gpu_view.view, passes->plan->guard);
    if (passes->plan->upside_down)
        gpu_view.view = view_upside_down(&gpu_view.view);
    return gpu_view;
}

static unsigned mask_features(const RingPasses *passes) {
    unsigned depth_sampling = passes->job->canvas.samples ? WITH_SAMPLED_DEPTH : 0;
    unsigned direction = passes->job->depth.is_reversed ? WITH_REVERSED : 0;
    unsigned features = passes->multisampled ? 0 : WITH_PACKED;
    if (passes->plan->tests_hidden)
        features |= WITH_TESTS_HIDDEN | depth_sampling | direction;
    return features;
}

// Draws the entities into the mask, a bucket at a time. Returns the stencil bits of those buckets.
static unsigned draw_mask(RingPasses *passes, const DrawList *selected) {
    GpuView gpu_view = mask_gpu_view(passes);
    ASSERT(passes->rings->tile_array); // rings_begin has run
    EntityPass pass = {.state = {.depth_compare = COMPARE_LESS, .writes_depth = true},
                       .key = key_of(passes, RING_MASK, mask_features(passes)),
                       .gpu_view = &gpu_view,
                       .set_uniforms = set_mask_uniforms,
                       .context = passes,
                       .is_beyond_near = passes->rings->is_beyond_near};
    unsigned buckets = 0;
    for (size_t i = 0; i < selected->batches.count; i++)
        buckets |= 1u << selected->batches.items[i].bucket;
    erase_tiles(passes, ring_buffers_mask_target(&passes->rings->buffers));
    aim_at_mask(passes);
    for (passes->bucket = 0; buckets >> passes->bucket; passes->bucket++) {
        uint8_t bit = (uint8_t)(1u << passes->bucket);
        pass.skipped_buckets = ~(1u << passes->bucket);
        if (passes->touching && passes->tagged)
            pass.state.stencil = stencil_always_writing(bit, bit);
        entity_pass_draw(&pass, selected, passes->gpu, passes->job->request.picker->scene);
        EntityPass speck_pass = pass;
        speck_pass.key = key_of(passes, RING_SPECK, mask_features(passes));
        if (passes->job->request.rules.keeps_specks)
            ring_specks_draw(&passes->rings->specks, &speck_pass, selected, passes->gpu,
                             passes->job->request.picker->scene);
    }
    return buckets & UINT8_MAX;
}

// Fills the cover buffer by drawing the entities again; see OverlapRules.draws_cover_separately.
static void draw_cover(const RingPasses *passes, const DrawList *selected) {
    GpuView gpu_view = mask_gpu_view(passes);
    erase_tiles(passes, BUFFER_COVER);
    aim_at_mask(passes);
    entity_pass_draw(&(EntityPass){.state.blend = BLEND_BITWISE_OR,
                                   .key = key_of(passes, RING_COVER, 0),
                                   .gpu_view = &gpu_view},
                     selected, passes->gpu, passes->job->request.picker->scene);
}

// Full-screen passes are cut to bands of the inner tiles. A host's GPU is spared the calls, and
// gets one band around them all.
static Rect next_band(const RingPasses *passes, size_t *next) {
    const Tiles *tiles = &passes->rings->tiles[TILES_INNER];
    Rect band = tiles_next_band(tiles, next);
    while (passes->gpu->is_guest && !passes->gpu->is_software && *next < tiles->list.count)
        band = rect_union(band, tiles_next_band(tiles, next));
    return band;
}

// Copies the mask's stencil bits to the cover buffer. Shaders cannot read stencil in OpenGL 3.3 or
// ES 3.0, so each bit is tested and added in turn.
static void copy_cover(const RingPasses *passes, unsigned bits) {
    const Gl *gl = &passes->gpu->gl;
    const Tiles *tiles = &passes->rings->tiles[TILES_INNER];
    erase_tiles(passes, BUFFER_COVER);
    if (!gpu_use(passes->gpu, key_of(passes, RING_BIT, 0)))
        return;
    // A GPU resolves the stencil alone, at once. A software renderer copies whole texels quickest.
    bool resolves_bands = passes->multisampled && passes->gpu->is_software;
    if (passes->multisampled)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER,
                            passes->rings->buffers.framebuffers[BUFFER_SAMPLES]);
    if (passes->multisampled && !resolves_bands)
        gl_blit_in_place(gl, ring_plan_whole(passes->plan), GL_STENCIL_BUFFER_BIT);
    for (size_t next = 0; next < tiles->list.count;) {
        Rect band = tiles_pixels(tiles, next_band(passes, &next));
        gl_cache_scissor(&passes->gpu->cache, band);
        if (resolves_bands)
            gl_blit_in_place(gl, band, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        for (unsigned bit = 1; bit <= bits; bit *= 2) {
            if (!(bits & bit))
                continue;
            pass_apply(
                &passes->gpu->cache,
                &(PassState){.stencil = stencil_inside_view((uint8_t)bit), .blend = BLEND_ADD});
            gpu_fill(passes->gpu, (Color){.r = (uint8_t)bit});
        }
    }
}

static void find_seeds(const RingPasses *passes) {
    if (passes->multisampled && use_tile_program(passes, RING_RESOLVE, 0)) {
        uniform_int(passes->gpu, "u_sample_count", passes->plan->sizes.samples);
        bind_ring_target(passes, BUFFER_MASK);
        draw_tiles(passes, DRAW_INNER);
    }
    if (use_tile_program(passes, RING_SEED, 0)) {
        bind_ring_target(passes, BUFFER_SEEDS);
        if (!passes->rings->had_seeds)
            passes->gpu->gl.ClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
        draw_tiles(passes, DRAW_INNER);
    }
}

static void find_extents(const RingPasses *passes) {
    const Gl *gl = &passes->gpu->gl;
    const Tiles *tiles = &passes->rings->tiles[TILES_INNER];
    if (!use_tile_program(passes, RING_EXTENT, passes->xray))
        return;
    Rect grid = {0, 0, tiles->columns, tiles->rows};
    bind_ring_target(passes, BUFFER_EXTENTS);
    gl_cache_viewport(&passes->gpu->cache, grid);
    gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    for (size_t next = 0; next < tiles->list.count;) {
        gl_cache_scissor(&passes->gpu->cache, next_band(passes, &next));
        gpu_fill(passes->gpu, COLOR_WHITE);
    }
}

static void search_rows(const RingPasses *passes) {
    const RingPlan *plan = passes->plan;
    if (!use_tile_program(passes, RING_ROW,
                          passes->rings->has_extents ? WITH_SKIPS_TILES | WITH_WIPES : 0))
        return;
    uniform_int(passes->gpu, "u_wipes_all",
                !passes->rings->had_extents || passes->rings->has_new_reach);
    uniform_int2(passes->gpu, "u_reach", plan->reach, 0);
    bind_ring_target(passes, BUFFER_ROWS);
    draw_tiles(passes, DRAW_OUTER);
}

static bool use_painting_program(const RingPasses *passes, RingProgram program, unsigned features,
                                 int reach) {
    const OutlineSettings *settings = &passes->job->request.settings;
    const GpuContext *gpu = passes->gpu;
    if (!use_tile_program(passes, program,
                          features | (passes->rings->has_extents ? WITH_SKIPS_TILES : 0)))
        return false;
    ring_plan_set_uniforms(passes->plan, gpu);
    uniform_float(gpu, "u_row_direction", passes->plan->upside_down ? -1 : 1);
    uniform_int2(gpu, "u_reach", reach, reach);
    uniform_int(gpu, "u_lowest_row", passes->plan->painted.top);
    outline_set_color_uniforms(passes->job, gpu);
    uniform_float(gpu, "u_hidden_opacity", ring_strength(&passes->job->request, true));
    uniform_float(gpu, "u_shown_opacity", ring_strength(&passes->job->request, false));
    uniform_float(gpu, "u_width", settings->width * passes->job->request.pixels_per_point);
    return true;
}

// With multisampling, paints the start of the ring in the pixels that an entity only partly covers.
static void paint_seam(const RingPasses *passes) {
    const Gl *gl = &passes->gpu->gl;
    if (!passes->multisampled || !use_painting_program(passes, RING_SEAM, 0, 0))
        return;
    gl->Enable(GL_SAMPLE_MASK);
    for (int sample = 0; sample < passes->job->canvas.samples; sample++) {
        gl->SampleMaski(0, 1u << sample);
        uniform_int(passes->gpu, "u_sample", sample);
        draw_tiles(passes, DRAW_INNER);
    }
    gl->Disable(GL_SAMPLE_MASK);
}

static void paint_rings(const RingPasses *passes) {
    const OutlineJob *job = passes->job;
    passes->gpu->gl.BindFramebuffer(GL_FRAMEBUFFER, job->canvas.framebuffer);
    gl_cache_scissor(&passes->gpu->cache, passes->plan->painted);
    gl_cache_viewport(&passes->gpu->cache,
                      ring_plan_to_canvas(passes->plan, ring_plan_whole(passes->plan)));
    pass_apply(&passes->gpu->cache,
               &(PassState){.stencil = stencil_inside_view(job->view_bit), .blend = BLEND_OVER});
    paint_seam(passes);
    unsigned features = passes->xray | passes->multisampled;
    if (job->request.settings.style == OUTLINE_GLOW)
        features |= WITH_GLOW;
    if (passes->rings->colors_differ || passes->touching)
        features |= WITH_LAYERED;
    if (use_painting_program(passes, RING_COLUMN, features, passes->plan->reach))
        draw_tiles(passes, DRAW_FRESH_OUTER);
}

void rings_finish(Rings *rings, GpuContext *gpu, const OutlineJob *job, const DrawList *selected) {
    RingPasses passes = {.rings = rings,
                         .plan = &rings->plan,
                         .gpu = gpu,
                         .job = job,
                         .multisampled = rings->plan.sizes.samples ? WITH_MULTISAMPLED : 0,
                         .xray = job->request.settings.hidden == HIDDEN_XRAY ? WITH_XRAY : 0,
                         .seeded = rings->plan.sizes.samples || rings->touching ? WITH_SEEDED : 0,
                         .touching = rings->touching ? WITH_TOUCHING : 0,
                         .tagged = job->request.rules.draws_cover_separately ? 0 : WITH_TAGGED};
    ring_buffers_swap_extents(&rings->buffers);
    ring_buffers_bind_textures(&rings->buffers, &gpu->gl);
    unsigned bits = draw_mask(&passes, selected);
    if (passes.touching && passes.tagged)
        copy_cover(&passes, bits);
    else if (passes.touching)
        draw_cover(&passes, selected);
    pass_apply(&gpu->cache, &(PassState){0});
    if (passes.seeded)
        find_seeds(&passes);
    rings->had_seeds = passes.seeded;
    if (rings->has_extents)
        find_extents(&passes);
    search_rows(&passes);
    paint_rings(&passes);
}
