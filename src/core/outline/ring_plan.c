#include "core/outline/ring_plan.h"

#include "core/base/assertion.h"

// A guest's buffers are as wide as the view and half as high, with this margin on each side, and
// never under the least side. Rings that reach further than the margin only take more windows,
// until the margins would fill two thirds of one.
enum { USUAL_MARGIN = 16, LEAST_SIDE = 384, SIDE_PER_MARGIN = 3 };

static int tile_side_for(int reach) {
    if (reach <= 8)
        return SMALL_TILE;
    return reach <= 32 ? 16 : 32;
}

static int tiles_across(int pixels, int tile) {
    return (pixels + tile - 1) / tile;
}

// Seeds within a ring's reach of what is painted must be true ones, and finding them reads two
// pixels further.
static int window_margin(const RingPlan *plan) {
    return plan->reach + 3;
}

static Rect guarded_view(const RingPlan *plan) {
    return rect_grown(plan->view, plan->guard);
}

// Returns a guest's buffers' length along one axis, in tiles. `share` is the part of the view that
// one window should paint, and `held` the tiles that there are now.
static int guest_tiles(const RingPlan *plan, const GpuContext *gpu, int share, int mask, int held) {
    int side = MAX(MAX(share + 2 * USUAL_MARGIN, LEAST_SIDE), held * SMALL_TILE);
    if (side < MIN(mask, SIDE_PER_MARGIN * window_margin(plan))) {
        int margin = USUAL_MARGIN;
        while (margin < window_margin(plan))
            margin *= 2;
        side = MAX(share + 2 * margin, SIDE_PER_MARGIN * margin);
    }
    return tiles_across(MIN(side, MAX(gpu->limits.texture_side, mask)), SMALL_TILE);
}

static RingSizes plan_sizes(const RingPlan *plan, const OutlineJob *job, const GpuContext *gpu,
                            RingSizes held) {
    int width = rect_width(guarded_view(plan)), height = rect_height(guarded_view(plan));
    RingSizes sizes = {
        .tile = gpu->is_guest ? SMALL_TILE : tile_side_for(plan->reach),
        .samples = job->canvas.samples <= gpu->limits.texture_samples ? job->canvas.samples : 0,
        .depth_format =
            job->request.rules.has_float_depth ? GL_DEPTH32F_STENCIL8 : GL_DEPTH24_STENCIL8,
        .cover_bytes = job->request.rules.draws_cover_separately ? 4 : 1};
    if (gpu->is_guest) {
        sizes.columns = guest_tiles(plan, gpu, rect_width(plan->view), width, held.columns);
        sizes.rows = guest_tiles(plan, gpu, rect_height(plan->view) / 2, height, held.rows);
    } else {
        sizes.columns = tiles_across(width, sizes.tile);
        sizes.rows = tiles_across(height, sizes.tile);
    }
    return sizes;
}

RingPlan ring_plan_make(const OutlineJob *job, const GpuContext *gpu, RingSizes held) {
    int reach = outline_reach(&job->request.settings, job->request.pixels_per_point);
    Rect view = canvas_flip(&job->canvas, job->request.view.region.rect);
    int max_guard = (gpu->limits.texture_side - MAX(rect_width(view), rect_height(view))) / 2;
    bool styles_hidden = outline_tests_hidden(&job->request);
    bool has_depth = job->canvas.depth_format || job->depth.texture;
    RingPlan plan = {.reach = reach,
                     .guard = MAX(MIN(reach + 1, max_guard), 0),
                     .view = view,
                     .tests_hidden = styles_hidden && has_depth};
    plan.sizes = plan_sizes(&plan, job, gpu, held);
    return plan;
}

// Places a window of `side` pixels along one axis of a mask. Pixels count from the mask's start.
// Returns how many it skips, and sets *end to where its painting must stop.
static int place_span(int start, int side, int mask, int margin, int *end) {
    // An even number, so that every window shades the same 2 by 2 quads of pixels.
    int skipped = side >= mask ? 0 : MAX(start - margin, 0) / 2 * 2;
    *end = skipped + side >= mask ? mask : skipped + side - margin;
    ASSERT(*end > start);
    return skipped;
}

void ring_plan_place_window(RingPlan *plan, int x, int y) {
    Rect mask = guarded_view(plan), whole = ring_plan_whole(plan);
    int margin = window_margin(plan), right = 0, bottom = 0;
    plan->skipped_x = place_span(x - mask.left, whole.right, rect_width(mask), margin, &right);
    plan->skipped_y = place_span(y - mask.top, whole.bottom, rect_height(mask), margin, &bottom);
    plan->painted =
        rect_intersection((Rect){x, y, mask.left + right, mask.top + bottom}, plan->view);
}

bool ring_plan_window_needs(const RingPlan *plan, Rect on_canvas) {
    return !rect_is_empty(
        rect_intersection(on_canvas, rect_grown(plan->painted, window_margin(plan))));
}

Rect ring_plan_whole(const RingPlan *plan) {
    return (Rect){0, 0, plan->sizes.columns * plan->sizes.tile,
                  plan->sizes.rows * plan->sizes.tile};
}

Rect ring_plan_mask(const RingPlan *plan) {
    int width = rect_width(guarded_view(plan)), height = rect_height(guarded_view(plan));
    int skipped_y = plan->upside_down
                        ? MAX(height - plan->skipped_y - ring_plan_whole(plan).bottom, 0)
                        : plan->skipped_y;
    return rect_moved((Rect){0, 0, width, height}, -plan->skipped_x, -skipped_y);
}

static Rect flip_if_upside_down(const RingPlan *plan, Rect in_mask) {
    Canvas mask = {.height = rect_height(guarded_view(plan))};
    return plan->upside_down ? canvas_flip(&mask, in_mask) : in_mask;
}

Rect ring_plan_to_canvas(const RingPlan *plan, Rect in_buffers) {
    Rect mask = ring_plan_mask(plan), guarded = guarded_view(plan);
    return rect_moved(flip_if_upside_down(plan, rect_moved(in_buffers, -mask.left, -mask.top)),
                      guarded.left, guarded.top);
}

Rect ring_plan_from_canvas(const RingPlan *plan, Rect on_canvas) {
    Rect mask = ring_plan_mask(plan), guarded = guarded_view(plan);
    return rect_moved(flip_if_upside_down(plan, rect_moved(on_canvas, -guarded.left, -guarded.top)),
                      mask.left, mask.top);
}

void ring_plan_set_uniforms(const RingPlan *plan, const GpuContext *gpu) {
    Rect first = ring_plan_to_canvas(plan, (Rect){0, 0, 1, 1});
    uniform_int4(gpu, "u_to_canvas", (GLint[4]){first.left, first.top, plan->upside_down ? -1 : 1});
}
