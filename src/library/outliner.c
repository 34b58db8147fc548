// PicketOutliner: draws the core's outline passes over a host's frame, and restores its GL state.
#include "library/depth_texture.h"
#include "library/gl4_state.h"
#include "library/host_state.h"
#include "library/outline_options.h"

#include "core/gpu/stencil_bits.h"
#include "core/silhouette/outline_mesh.h"
#include "library/outliner_pool.h"
#include "library/webgl_state.h"

#include <string.h>

_Static_assert(PICKET_STENCIL_BIT == STENCIL_OUTLINE, "the header tells hosts which bit is used");

struct PicketOutliner {
    PicketWorld *world;
    GpuContext gpu;
    Gl4 gl4;
    bool skips_restoring;
    Gl4State stated; // the host's, as it was when restoring was switched off
    StencilProbe stencil_probe;
    GLuint depth_sampler, depth_probe; // for a host's depth texture; 0 until first needed
    GLenum browser_depth_format;       // the canvas's true depth format; 0 until it has been probed
    OutlinerPool pool;
    RequestStorage storage;
    bool is_drawing; // the world's poser may be running, and must not destroy the outliner
    Error error;
};

// The brackets stop picket.h's macro of the same name from expanding.
PicketStatus(picket_outliner_create)(PicketWorld *world, PicketGlLoader load,
                                     PicketOutliner **outliner) {
    if (outliner)
        *outliner = NULL;
    if (!world || !load || !outliner)
        return BAD_ARGUMENT(world, "an argument is NULL");
    PicketOutliner *made = calloc(1, sizeof *made);
    if (!made)
        return NO_MEMORY(world);
    if (!gpu_init(&made->gpu, load, &made->error)) {
        world_set_error(world, "%s", made->error.message);
        free(made);
        return PICKET_ERROR_GRAPHICS;
    }
    made->world = world;
    made->gpu.is_guest = true;
    made->gl4 = gl4_load(&made->gpu.gl, load);
    made->gpu.cache.indexed = made->gl4.indexed;
    *outliner = made;
    return PICKET_OK;
}

void picket_outliner_destroy(PicketOutliner *outliner) {
    if (!outliner || outliner->is_drawing)
        return;
    outliner->gpu.gl.DeleteSamplers(1, &outliner->depth_sampler);
    outliner->gpu.gl.DeleteFramebuffers(1, &outliner->depth_probe);
    stencil_probe_free(&outliner->stencil_probe, &outliner->gpu.gl);
    ARRAY_FREE(&outliner->storage.units);
    outliner_pool_free(&outliner->pool, &outliner->gpu.gl);
    gpu_free(&outliner->gpu);
    free(outliner);
}

static PicketStatus report_failure(PicketOutliner *outliner) {
    return FAILURE(outliner->world,
                   outliner->error.out_of_memory ? PICKET_ERROR_MEMORY : PICKET_ERROR_GRAPHICS,
                   "%s", outliner->error.message);
}

PicketStatus picket_outliner_prepare(PicketOutliner *outliner) {
    if (!outliner)
        return PICKET_ERROR_ARGUMENT;
    TRY(world_enter(outliner->world));
    outliner->error.message[0] = '\0';
    gpu_begin(&outliner->gpu, &outliner->world->scene);
    outline_prepare(&outliner->gpu);
    return gpu_finish(&outliner->gpu, &outliner->error) ? PICKET_OK : report_failure(outliner);
}

PicketStatus picket_outliner_set_restoring(PicketOutliner *outliner, bool restoring) {
    if (!outliner)
        return PICKET_ERROR_ARGUMENT;
    TRY(world_enter(outliner->world));
    outliner->skips_restoring = !restoring;
    outliner->stated = gl4_state_read(&outliner->gl4, &outliner->gpu.gl);
    return PICKET_OK;
}

static void clear_outline_bit(GlCache *cache, const OutlineJob *job) {
    canvas_bind(&job->canvas, cache, job->request.view.region.rect);
    pass_clear_stencil(cache, STENCIL_OUTLINE);
}

// Works out how the host's depth is stored, and which way up its image is, from the flags that it
// gave and its glClipControl state.
static void follow_clip_space(OutlineJob *job, unsigned flags, const Gl4State *state) {
    bool is_from_zero = flags & CLIP_ZERO_TO_ONE;
    job->depth.is_reversed = flags & CLIP_REVERSED;
    job->depth.is_halved = is_from_zero && !state->has_depth_from_zero;
    job->depth.has_no_offset = is_from_zero && state->has_depth_from_zero;
    if (((flags & CLIP_Y_DOWN) != 0) != state->has_origin_on_top)
        job->request.view = view_upside_down(&job->request.view);
}

// Binds the host's depth texture with a sampler of our own, since the texture's own settings may
// compare depths, or need mipmaps that it lacks.
static bool use_depth_texture(PicketOutliner *outliner, GLuint texture, OutlineJob *job) {
    const Gl *gl = &outliner->gpu.gl;
    GLint bound = 0, width = INT32_MAX, height = INT32_MAX; // ES cannot report a texture's size
    if (gl->IsTexture(texture))
        gl_bind_texture(gl, UNIT_SCENE_DEPTH, texture);
    gl->GetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
    if ((GLuint)bound != texture) {
        if (gl->IsTexture(texture))
            gl->GetError(); // clear the failed binding's error, which the host did not cause
        return FAIL(&outliner->error, STATUS_SYSTEM, "depth texture %u is not a GL_TEXTURE_2D",
                    texture);
    }
    if (!gl_is_es(gl)) {
        gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
        gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT, &height);
    }
    if (width < job->request.view.region.rect.right || height < job->canvas.height)
        return FAIL(&outliner->error, STATUS_SYSTEM,
                    "the depth texture is %d by %d, and the viewport reaches %d by %d", width,
                    height, job->request.view.region.rect.right, job->canvas.height);
    if (!outliner->depth_sampler) {
        gl->GenSamplers(1, &outliner->depth_sampler);
        gl->SamplerParameteri(outliner->depth_sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->SamplerParameteri(outliner->depth_sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    gl->BindSampler(UNIT_SCENE_DEPTH, outliner->depth_sampler);
    job->depth.texture = texture;
    job->depth.texture_precision = depth_texture_precision(gl, texture, &outliner->depth_probe);
    return true;
}

// A browser may misreport its canvas's depth format; see host_probe_canvas_depth.
static void correct_browser_depth(PicketOutliner *outliner, Canvas *canvas) {
    const Gl *gl = &outliner->gpu.gl;
    if (!gl_is_es(gl) || canvas->framebuffer || !canvas->depth_format || canvas_has_stencil(canvas))
        return;
    if (!outliner->browser_depth_format) {
        bool is_webgl = strstr((const char *)gl->GetString(GL_VERSION), "WebGL") != NULL;
        outliner->browser_depth_format =
            is_webgl ? host_probe_canvas_depth(gl, canvas->depth_format) : canvas->depth_format;
    }
    canvas->depth_format = outliner->browser_depth_format;
}

// Completes `job` from the bound framebuffer and the viewport, and draws it.
static bool draw(PicketOutliner *outliner, const HostTarget *host, const Gl4State *gl4,
                 const PicketOutlinePass *pass, OutlineJob *job) {
    GpuContext *gpu = &outliner->gpu;
    const Gl *gl = &gpu->gl;
    if (gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return FAIL(&outliner->error, STATUS_SYSTEM, "the bound framebuffer is not complete");
    job->request.view.region.rect = canvas_flip(&host->canvas, host_viewport(host));
    job->gpu_view.view = job->request.view;
    job->canvas = host->canvas;
    correct_browser_depth(outliner, &job->canvas);
    bool uses_stencil = !outline_is_ring(job->request.settings.style);
    if (uses_stencil && !host->has_stencil)
        return FAIL(&outliner->error, STATUS_SYSTEM,
                    "classic and cad need 8 stencil bits, and the bound framebuffer has no such "
                    "stencil buffer");
    if (rect_is_empty(job->request.view.region.rect))
        return true;
    if (pass->depth_texture && !use_depth_texture(outliner, pass->depth_texture, job))
        return false;
    // A linear colour gets sRGB encoding if the host had that on. Other colours are stored as
    // given.
    if (pass->linear_color && gl4->had_srgb_on)
        gl->Enable(GL_FRAMEBUFFER_SRGB);
    job->decodes_srgb =
        !pass->linear_color && !outliner->gl4.can_switch_srgb && host_color_is_srgb(gl);

    Outliner *passes = outliner_pool_take(&outliner->pool, gpu, job);
    if (uses_stencil)
        clear_outline_bit(&gpu->cache, job);
    outline_begin(passes, gpu, job);
    outline_finish(passes, gpu, job);
    if (uses_stencil)
        clear_outline_bit(&gpu->cache, job);
    return gpu_finish(gpu, &outliner->error);
}

static DrawScope scope_of(const PicketOutliner *outliner, const HostTarget *target,
                          const OutlineJob *job) {
    const Poses *poses = &outliner->world->poses;
    bool draws_rings = outline_is_ring(job->request.settings.style);
    uint32_t units =
        1u << UNIT_TEXTURE | 1u << UNIT_TRANSFORMS | 1u << UNIT_PAINTS | 1u << UNIT_SCENE_DEPTH;
    units |= poses->identities.count ? 1u << UNIT_POSES : 0;
    units |= poses->zeros.count ? 1u << UNIT_DELTAS : 0;
    for (TextureUnit unit = UNIT_MASK; draws_rings && unit < UNIT_COUNT; unit++)
        units |= 1u << unit;
    if (draws_rings && target->canvas.samples && !gl_is_es(&outliner->gpu.gl))
        units |= 1u << UNIT_SAMPLES;
    return (DrawScope){units, draws_rings};
}

// Takes the GL state over from the host, draws, and hands it back.
static bool draw_as_guest(PicketOutliner *outliner, const PicketOutlinePass *pass,
                          OutlineJob *job) {
    GpuContext *gpu = &outliner->gpu;
    const Gl *gl = &gpu->gl;
    bool restores = !outliner->skips_restoring;
    gpu_begin(gpu, &outliner->world->scene);
    webgl_state_take_over(restores);
    HostTarget target = host_target_read(gl);
    HostState host =
        host_state_initial(&target, scope_of(outliner, &target, job), outliner->gl4.profile);
    Gl4State gl4 = restores ? gl4_state_read(&outliner->gl4, gl) : outliner->stated;
    if (restores)
        host_state_save(&host, &gpu->cache, &outliner->stencil_probe);
    host_state_take_over(&host, &gpu->cache);
    gl4_state_set(&(Gl4State){0}, &outliner->gl4, gl);
    follow_clip_space(job, outliner->world->clip_space, &gl4);
    outliner->is_drawing = true;
    bool drawn = draw(outliner, &target, &gl4, pass, job);
    outliner->is_drawing = false;
    host_state_restore(&host, &gpu->cache);
    gl4_state_set(&gl4, &outliner->gl4, gl);
    webgl_state_restore();
    return drawn;
}

PicketStatus picket_outliner_draw_pass(PicketOutliner *outliner,
                                       const PicketOutlineOptions *options,
                                       const PicketOutlinePass *pass) {
    if (!outliner)
        return PICKET_ERROR_ARGUMENT;
    PicketOutlinePass own = pass ? *pass : picket_outline_pass();
    PicketWorld *world = outliner->world;
    OutlineJob job = {0};
    TRY(world_enter(world));
    outliner->error.message[0] = '\0';
    uploads_drop_unused(&outliner->gpu.uploads, &outliner->gpu.gl);
    TRY(outline_request_read(world, &outliner->storage, options, &own, &job.request));
    if (!job.request.unit_count)
        return PICKET_OK;
    TRY(world_update(world));
    if (world->has_outline_meshes)
        job.lods = outline_mesh_provider(&job.request);
    return draw_as_guest(outliner, &own, &job) ? PICKET_OK : report_failure(outliner);
}

PicketStatus picket_outliner_draw(PicketOutliner *outliner, const PicketOutlineOptions *options) {
    return picket_outliner_draw_pass(outliner, options, NULL);
}

bool picket_outliner_finds_depth(const PicketOutliner *outliner) {
    if (!outliner)
        return false;
    webgl_state_take_over(true);
    GLenum format = host_target_read(&outliner->gpu.gl).canvas.depth_format;
    webgl_state_restore();
    return format != 0;
}

const char *picket_outliner_error(const PicketOutliner *outliner) {
    return outliner && !outliner->error.out_of_memory ? outliner->error.message : "";
}
