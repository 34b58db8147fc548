// The rings' work before any pass: the buffers and the tiles.
#include "core/outline/ring.h"

#include "core/base/assertion.h"
#include "core/outline/ring_programs.h"

#include <string.h>

enum { PIXELS_WORTH_SKIPPING = 160 }; // across an entity
// Past this reach, in tiles, a guest would spend longer looking for seeds near a tile than on it.
enum { MAX_TILES_SEARCHED = 12 };

static void fit_buffers(Rings *rings, GpuContext *gpu, const OutlineJob *job) {
    const RingSizes *sizes = &rings->plan.sizes;
    if (ring_buffers_fit(&rings->buffers, gpu, sizes)) {
        rings->has_extents = true; // all empty, as the other buffers are
        for (TileSet set = 0; set < TILE_SETS; set++)
            if (!tiles_reset(&rings->tiles[set], sizes->tile, sizes->columns, sizes->rows))
                gpu_fail_memory(gpu);
        if (gpu->is_guest)
            ring_programs_prepare_widths(gpu, sizes->samples);
    }
    if (sizes->samples && !gpu->failed) {
        gpu->gl.BindFramebuffer(GL_FRAMEBUFFER, job->canvas.framebuffer);
        // A canvas that is stored upside down gives itself away by its mirrored sample positions.
        rings->plan.upside_down =
            gl_first_sample_height(&gpu->gl) != rings->buffers.first_sample_height;
    }
}

// Adds the tiles under and around a unit. Returns the longest side of any of its entities, in
// pixels.
static int add_tiles(Rings *rings, const OutlineJob *job, const OutlineLayers *layers,
                     const LayerMember *member) {
    ASSERT(member->first + member->count <= layers->entity_rects.count);
    const RingPlan *plan = &rings->plan;
    int longest = 0;
    for (size_t i = member->first; i < member->first + member->count; i++) {
        Rect screen_rect = layers->entity_rects.items[i];
        if (!ring_plan_window_needs(plan, canvas_flip(&job->canvas, screen_rect)))
            continue;
        longest = MAX(longest, MAX(rect_width(screen_rect), rect_height(screen_rect)));
        screen_rect = ring_plan_from_canvas(plan, canvas_flip(&job->canvas, screen_rect));
        tiles_add(&rings->tiles[TILES_INNER], screen_rect);
        tiles_add(&rings->tiles[TILES_OUTER], rect_grown(screen_rect, plan->reach));
    }
    return longest;
}

static bool colors_differ(const Scene *scene, const OutlineLayers *layers) {
    for (size_t i = 1; i < layers->members.count; i++)
        if (memcmp(&scene->paints[layers->members.items[i].unit].outline,
                   &scene->paints[layers->members.items[0].unit].outline, sizeof(Color)) != 0)
            return true;
    return false;
}

static void upload_tiles(Rings *rings, const GpuContext *gpu) {
    const Gl *gl = &gpu->gl;
    Tiles *inner = &rings->tiles[TILES_INNER], *outer = &rings->tiles[TILES_OUTER];
    tiles_finish(inner);
    tiles_finish(outer);
    const Tile *lists[TILE_DRAWS] = {inner->list.items, outer->list.items, outer->fresh.items};
    const size_t counts[TILE_DRAWS] = {inner->list.count, outer->list.count, outer->fresh.count};
    size_t *starts = rings->tile_starts;
    for (TileDraw draw = 0; draw < TILE_DRAWS; draw++)
        starts[draw + 1] = starts[draw] + counts[draw];
    gl_bind_vertices(gl, &rings->tile_array, &rings->tile_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(starts[TILE_DRAWS] * sizeof(Tile)), NULL,
                   GL_STREAM_DRAW);
    for (TileDraw draw = 0; draw < TILE_DRAWS; draw++)
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(starts[draw] * sizeof(Tile)),
                          (GLsizeiptr)(counts[draw] * sizeof(Tile)), lists[draw]);
    gl->EnableVertexAttribArray(0);
    gl->VertexAttribDivisor(0, ring_plan_uses_quads(&rings->plan, gpu));
}

void rings_begin(Rings *rings, GpuContext *gpu, const OutlineJob *job, const RingPlan *plan,
                 const OutlineLayers *layers, int layer) {
    rings->has_new_reach = rings->plan.reach != plan->reach;
    rings->plan = *plan;
    fit_buffers(rings, gpu, job);
    if (gpu->failed)
        return;
    int longest = 0;
    for (size_t i = 0; i < layers->members.count; i++) {
        const LayerMember *member = &layers->members.items[i];
        if (member->layer == layer) {
            int side = add_tiles(rings, job, layers, member);
            longest = MAX(longest, side);
        }
    }
    rings->had_extents = rings->has_extents;
    bool is_too_wide = gpu->is_guest && rings->plan.reach > MAX_TILES_SEARCHED * SMALL_TILE;
    rings->has_extents = longest >= PIXELS_WORTH_SKIPPING && !is_too_wide;
    rings->colors_differ = colors_differ(job->request.picker->scene, layers);
    rings->is_beyond_near = layers->is_beyond_near;
    rings->touching = layers->touching[layer];
    upload_tiles(rings, gpu);
}

void rings_free(Rings *rings, const Gl *gl) {
    ring_buffers_free(&rings->buffers, gl);
    ring_specks_free(&rings->specks, gl);
    for (TileSet set = 0; set < TILE_SETS; set++)
        tiles_free(&rings->tiles[set]);
    gl->DeleteVertexArrays(1, &rings->tile_array);
    gl->DeleteBuffers(1, &rings->tile_buffer);
    *rings = (Rings){0};
}
