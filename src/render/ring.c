#include "render/ring.h"

#include "pick/screen.h"

#define DIM_OPACITY 0.4
enum { DEPTH_BAND_PIXELS = 64 };

// Rectangles here count rows from the bottom, as OpenGL does.
typedef struct {
    Rings *rings;
    Painter *painter;
    const OutlineJob *job;
    int reach, guard; // pixels: of a ring, and of the buffers past the view
    RingSizes sizes;
    Rect view;        // on the canvas
    Rect mask;        // in the buffers: the view and the guard around it
    int to_canvas[2]; // from the buffers
    bool tests_hidden;
} Plan;

static Plan plan_for(Rings *rings, Painter *painter, const OutlineJob *job) {
    Plan plan = {.rings = rings, .painter = painter, .job = job};
    plan.reach = outline_reach(&job->settings, job->pixels_per_point);
    plan.guard = plan.reach + 1;
    plan.view = canvas_flip(&job->canvas, job->view.region.rect);
    plan.to_canvas[0] = plan.view.left - plan.guard;
    plan.to_canvas[1] = plan.view.top - plan.guard;
    plan.mask =
        rect_moved(rect_grown(plan.view, plan.guard), -plan.to_canvas[0], -plan.to_canvas[1]);
    plan.tests_hidden = job->settings.hidden != HIDDEN_SAME && job->canvas.depth_format;
    int tile = plan.reach <= 8 ? 8 : plan.reach <= 32 ? 16 : 32;
    plan.sizes = (RingSizes){.tile = tile,
                             .columns = (plan.mask.right + tile - 1) / tile,
                             .rows = (plan.mask.bottom + tile - 1) / tile,
                             .canvas_width = plan.view.right,
                             .canvas_height = plan.view.bottom,
                             .samples = job->canvas.samples,
                             .depth_format = job->canvas.depth_format};
    return plan;
}

static void gather(const Plan *plan, SlotList *gathered) {
    const Scene *scene = plan->job->picker->scene;
    Tiles *tiles = plan->rings->tiles;
    View grown = view_grown(&plan->job->view, plan->guard);
    for (uint32_t i = 0; i < scene->selected_count; i++) {
        Rect cover = pick_cover(scene, &grown, scene->selected[i]);
        if (rect_is_empty(cover))
            continue;
        gathered->items[gathered->count++] = scene->selected[i];
        cover = rect_moved(canvas_flip(&plan->job->canvas, cover), -plan->to_canvas[0],
                           -plan->to_canvas[1]);
        tiles_add(&tiles[TILES_INNER], cover);
        tiles_add(&tiles[TILES_OUTER], rect_grown(cover, plan->reach));
    }
    for (TileSet set = 0; set < TILE_SETS; set++)
        tiles_finish(&tiles[set]);
}

static void copy_depth_under(const Plan *plan, Rect tiles) {
    int side = plan->sizes.tile;
    Rect pixels = {tiles.left * side, tiles.top * side, tiles.right * side, tiles.bottom * side};
    // Pixels in the guard read the view's edge, and multisampled ones their neighbours.
    pixels =
        rect_grown(rect_moved(pixels, plan->to_canvas[0], plan->to_canvas[1]), plan->guard + 1);
    pixels = rect_shared(pixels, plan->view);
    // With its stencil it is a plain copy of memory, which is quicker than depth alone.
    GLbitfield stencil = canvas_has_stencil(&plan->job->canvas) ? GL_STENCIL_BUFFER_BIT : 0;
    if (!rect_is_empty(pixels))
        plan->painter->gl.BlitFramebuffer(pixels.left, pixels.top, pixels.right, pixels.bottom,
                                          pixels.left, pixels.top, pixels.right, pixels.bottom,
                                          GL_DEPTH_BUFFER_BIT | stencil, GL_NEAREST);
}

static void copy_depth(const Plan *plan) {
    const Gl *gl = &plan->painter->gl;
    const Tiles *tiles = &plan->rings->tiles[TILES_INNER];
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, plan->job->canvas.framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, plan->rings->buffers.framebuffers[BUFFER_SCENE_DEPTH]);
    gl->Disable(GL_SCISSOR_TEST);
    Rect band = {0};
    for (size_t i = 0; i < tiles->list.count; i++) {
        Tile tile = tiles->list.items[i];
        Rect rect = {tile.x, tile.y, tile.x + 1, tile.y + 1};
        bool same_band = i && (tile.y - band.top) * tiles->side < DEPTH_BAND_PIXELS;
        if (i && !same_band)
            copy_depth_under(plan, band);
        band = same_band ? rect_joined(band, rect) : rect;
    }
    copy_depth_under(plan, band);
}

void rings_begin(Rings *rings, Painter *painter, const OutlineJob *job, SlotList *gathered) {
    Plan plan = plan_for(rings, painter, job);
    for (TileSet set = 0; set < TILE_SETS; set++) {
        if (!tiles_start(&rings->tiles[set], plan.sizes.tile, plan.sizes.columns,
                         plan.sizes.rows)) {
            painter_fail_memory(painter);
            return;
        }
    }
    gather(&plan, gathered);
    if (!gathered->count)
        return;
    if (ring_buffers_fit(&rings->buffers, painter, &plan.sizes))
        rings->sent[TILES_INNER] = rings->sent[TILES_OUTER] = 0;
    if (plan.tests_hidden && !painter->failed)
        copy_depth(&plan);
}

static Rect whole_buffer(const Plan *plan) {
    return (Rect){0, 0, plan->sizes.columns * plan->sizes.tile,
                  plan->sizes.rows * plan->sizes.tile};
}

// `inset` keeps a pass far enough from the edge for all that it reads to lie within the buffers.
static void aim_at(const Plan *plan, GLuint framebuffer, Rect inset) {
    const Gl *gl = &plan->painter->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl_viewport(gl, whole_buffer(plan));
    gl_scissor(gl, inset);
}

static void aim_at_buffer(const Plan *plan, RingBuffer name, Rect inset) {
    aim_at(plan, plan->rings->buffers.framebuffers[name], inset);
}

static bool use_tile_program(const Plan *plan, ProgramName name, unsigned features) {
    bool needs_reach = name == PROGRAM_RING_ROW || name == PROGRAM_RING_COLUMN;
    ProgramKey key = {name, features, needs_reach ? plan->reach : 0,
                      name == PROGRAM_RING_BUSY ? plan->sizes.tile : 0};
    if (!painter_use(plan->painter, key))
        return false;
    uniform_float2(plan->painter, "u_tile_count", plan->sizes.columns, plan->sizes.rows);
    plan->painter->gl.PointSize((float)(name == PROGRAM_RING_BUSY ? 1 : plan->sizes.tile));
    return true;
}

static void draw_tiles(const Plan *plan, TileSet set) {
    const Rings *rings = plan->rings;
    const Gl *gl = &plan->painter->gl;
    gl->BindVertexArray(rings->tile_array);
    gl->DrawArrays(GL_POINTS, set == TILES_OUTER ? rings->sent[TILES_INNER] : 0, rings->sent[set]);
    plan->painter->draw_calls++;
}

static void erase_last_frame(const Plan *plan) {
    Rings *rings = plan->rings;
    const Gl *gl = &plan->painter->gl;
    if (!use_tile_program(plan, PROGRAM_RING_ERASE, 0))
        return;
    pass_apply(gl, &(PassState){.writes_depth = true});
    for (RingBuffer name = ring_buffers_mask_target(&rings->buffers); name <= BUFFER_COVER;
         name++) {
        if (name != BUFFER_COVER || rings->cover_is_used) {
            aim_at_buffer(plan, name, whole_buffer(plan));
            draw_tiles(plan, TILES_INNER);
        }
    }
    if (!use_tile_program(plan, PROGRAM_RING_ERASE, WITH_IDENTIFIED))
        return;
    pass_apply(gl, &(PassState){.writes_second_color = true});
    aim_at(plan, rings->buffers.seeds_and_rows, whole_buffer(plan));
    draw_tiles(plan, TILES_OUTER);
}

static void send_tiles(Rings *rings, const Gl *gl) {
    if (!rings->tile_array) {
        gl->GenVertexArrays(1, &rings->tile_array);
        gl->GenBuffers(1, &rings->tile_buffer);
    }
    gl->BindVertexArray(rings->tile_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, rings->tile_buffer);
    gl->EnableVertexAttribArray(0);
    gl->VertexAttribIPointer(0, 2, GL_SHORT, sizeof(Tile), NULL);
    size_t room = rings->tiles[TILES_INNER].list.count + rings->tiles[TILES_OUTER].list.count;
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(room * sizeof(Tile)), NULL, GL_STREAM_DRAW);
    for (size_t set = 0, first = 0; set < TILE_SETS; first += rings->tiles[set++].list.count) {
        rings->sent[set] = (int)rings->tiles[set].list.count;
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(first * sizeof(Tile)),
                          (GLsizeiptr)(rings->tiles[set].list.count * sizeof(Tile)),
                          rings->tiles[set].list.items);
    }
}

static void set_mask_uniforms(const Painter *painter, const void *context) {
    const Plan *plan = context;
    const View *view = &plan->job->lens.view;
    double pixels = view_magnification(view);
    if (view_is_perspective(view))
        uniform_float2(painter, "u_depth_to_pixels", pixels * log(2), 0);
    else
        uniform_float2(painter, "u_depth_to_pixels", 0, 2 * pixels / vec3_length(view->z.normal));
    uniform_int2(painter, "u_to_canvas", plan->to_canvas[0], plan->to_canvas[1]);
    painter->gl.Uniform4i(painter_uniform(painter, "u_view_pixels"), plan->view.left,
                          plan->view.top, plan->view.right - 1, plan->view.bottom - 1);
    uniform_float(painter, "u_depth_step",
                  plan->sizes.depth_format == GL_DEPTH_COMPONENT16 ? 0x1p-18 : 0x1p-24);
}

static unsigned sampling_of(const Plan *plan) {
    return plan->sizes.samples ? WITH_MULTISAMPLED : 0;
}

static void draw_mask(const Plan *plan, const DrawList *selected) {
    Rings *rings = plan->rings;
    const Picker *picker = plan->job->picker;
    Lens lens = plan->job->lens;
    lens.view = view_grown(&lens.view, plan->guard);
    unsigned hidden = plan->tests_hidden ? WITH_TESTS_HIDDEN | sampling_of(plan) : 0;
    aim_at_buffer(plan, ring_buffers_mask_target(&rings->buffers), plan->mask);
    gl_viewport(&plan->painter->gl, plan->mask);
    draw_list_draw(selected, plan->painter, picker->scene,
                   &(EntityPass){{.depth_compare = COMPARE_LESS, .writes_depth = true},
                                 {.name = PROGRAM_RING_MASK, .features = WITH_IDENTIFIED | hidden},
                                 &lens,
                                 set_mask_uniforms,
                                 plan});

    rings->cover_is_used =
        picker_selected_touch(picker, selected->gathered.items, selected->gathered.count);
    if (!rings->cover_is_used)
        return;
    plan->painter->gl.BindFramebuffer(GL_FRAMEBUFFER, rings->buffers.framebuffers[BUFFER_COVER]);
    draw_list_draw(selected, plan->painter, picker->scene,
                   &(EntityPass){.state = {.blend = BLEND_BITWISE_OR},
                                 .key = {.name = PROGRAM_RING_COVER, .features = WITH_IDENTIFIED},
                                 .lens = &lens});
}

static unsigned fill_of(const Plan *plan) {
    return plan->job->settings.hidden == HIDDEN_XRAY ? WITH_XRAY : 0;
}

static void find_seeds(const Plan *plan) {
    const Gl *gl = &plan->painter->gl;
    pass_apply(gl, &(PassState){0});
    if (plan->sizes.samples && use_tile_program(plan, PROGRAM_RING_RESOLVE, 0)) {
        uniform_int(plan->painter, "u_sample_count", plan->sizes.samples);
        aim_at_buffer(plan, BUFFER_MASK, plan->mask);
        draw_tiles(plan, TILES_INNER);
    }
    unsigned touching = plan->rings->cover_is_used ? WITH_TOUCHING : 0;
    if (use_tile_program(plan, PROGRAM_RING_SEED, touching | fill_of(plan))) {
        aim_at_buffer(plan, BUFFER_SEEDS, rect_grown(plan->mask, -1));
        draw_tiles(plan, TILES_INNER);
    }
    if (use_tile_program(plan, PROGRAM_RING_BUSY, 0)) {
        Rect grid = {0, 0, plan->sizes.columns, plan->sizes.rows};
        aim_at_buffer(plan, BUFFER_BUSY, grid);
        gl_viewport(gl, grid);
        gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
        draw_tiles(plan, TILES_INNER);
    }
}

static int reach_in_tiles(const Plan *plan) {
    return (plan->reach + plan->sizes.tile - 1) / plan->sizes.tile;
}

static void search_rows(const Plan *plan) {
    if (!use_tile_program(plan, PROGRAM_RING_ROW, WITH_SKIPS_TILES))
        return;
    uniform_int2(plan->painter, "u_tile_reach", reach_in_tiles(plan), 0);
    aim_at_buffer(plan, BUFFER_ROWS,
                  (Rect){plan->guard, 0, plan->mask.right - plan->guard, plan->mask.bottom});
    draw_tiles(plan, TILES_OUTER);
}

static bool use_painting_program(const Plan *plan, ProgramName name, unsigned features, int tiles) {
    static const double hidden_opacities[] = {[HIDDEN_DIM] = DIM_OPACITY,
                                              [HIDDEN_SAME] = 1,
                                              [HIDDEN_NONE] = 0,
                                              [HIDDEN_XRAY] = DIM_OPACITY};
    const OutlineSettings *settings = &plan->job->settings;
    if (!use_tile_program(plan, name, features | WITH_SKIPS_TILES))
        return false;
    uniform_int2(plan->painter, "u_tile_reach", tiles, tiles);
    uniform_int2(plan->painter, "u_to_canvas", plan->to_canvas[0], plan->to_canvas[1]);
    uniform_rgb(plan->painter, "u_outline_color", settings->color);
    uniform_float(plan->painter, "u_hidden_opacity", hidden_opacities[settings->hidden]);
    uniform_float(plan->painter, "u_width", settings->width * plan->job->pixels_per_point);
    return true;
}

static void paint(const Plan *plan) {
    const Gl *gl = &plan->painter->gl;
    const OutlineJob *job = plan->job;
    canvas_bind(&job->canvas, gl, job->view.region.rect);
    gl_viewport(gl, rect_moved(whole_buffer(plan), plan->to_canvas[0], plan->to_canvas[1]));
    pass_apply(gl,
               &(PassState){.stencil = stencil_inside_view(job->view_bit), .blend = BLEND_OVER});
    unsigned glow = job->settings.style == OUTLINE_GLOW ? WITH_GLOW : 0;
    if (use_painting_program(plan, PROGRAM_RING_COLUMN, glow | fill_of(plan) | sampling_of(plan),
                             reach_in_tiles(plan)))
        draw_tiles(plan, TILES_OUTER);

    if (!plan->sizes.samples || !use_painting_program(plan, PROGRAM_RING_SEAM, 0, 0))
        return;
    gl->Enable(GL_SAMPLE_MASK);
    for (int sample = 0; sample < plan->sizes.samples; sample++) {
        gl->SampleMaski(0, 1u << sample);
        uniform_int(plan->painter, "u_sample", sample);
        draw_tiles(plan, TILES_INNER);
    }
    gl->Disable(GL_SAMPLE_MASK);
}

void rings_finish(Rings *rings, Painter *painter, const OutlineJob *job, const DrawList *selected) {
    Plan plan = plan_for(rings, painter, job);
    ring_buffers_bind_textures(&rings->buffers, &painter->gl);
    if (!rings->tile_array)
        send_tiles(rings, &painter->gl);
    erase_last_frame(&plan);
    send_tiles(rings, &painter->gl);
    draw_mask(&plan, selected);
    find_seeds(&plan);
    search_rows(&plan);
    paint(&plan);
}

void rings_free(Rings *rings, const Gl *gl) {
    ring_buffers_free(&rings->buffers, gl);
    for (TileSet set = 0; set < TILE_SETS; set++)
        tiles_free(&rings->tiles[set]);
    gl->DeleteVertexArrays(1, &rings->tile_array);
    gl->DeleteBuffers(1, &rings->tile_buffer);
    *rings = (Rings){0};
}
