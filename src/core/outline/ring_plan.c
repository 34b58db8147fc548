#include "core/outline/ring_plan.h"

#include "core/base/assertion.h"

static int tile_side_for(int reach) {
    if (reach <= 8)
        return SMALL_TILE;
    return reach <= 32 ? 16 : 32;
}

RingPlan ring_plan_make(const OutlineJob *job, const GpuContext *gpu) {
    GpuLimits limits = gpu->limits;
    int reach = outline_reach(&job->settings, job->pixels_per_point);
    int tile = gpu->is_guest ? SMALL_TILE : tile_side_for(reach);
    Rect view = job->view.region.rect;
    int max_guard = (limits.texture_side - MAX(rect_width(view), rect_height(view))) / 2;
    bool styles_hidden = job->settings.hidden != HIDDEN_SAME || job->shows_only_hidden;
    bool has_depth = job->canvas.depth_format || job->depth.texture;
    RingPlan plan = {.reach = reach,
                     .guard = MAX(MIN(reach + 1, max_guard), 0),
                     .view = canvas_flip(&job->canvas, job->view.region.rect),
                     .uses_quads = tile > limits.point_side,
                     .tests_hidden = styles_hidden && has_depth};
    plan.mask = (Rect){0, 0, rect_width(plan.view) + 2 * plan.guard,
                       rect_height(plan.view) + 2 * plan.guard};
    plan.sizes = (RingSizes){
        .reach = reach,
        .tile = tile,
        .columns = (plan.mask.right + tile - 1) / tile,
        .rows = (plan.mask.bottom + tile - 1) / tile,
        .width = rect_width(plan.view),
        .height = rect_height(plan.view),
        .samples = job->canvas.samples <= limits.texture_samples ? job->canvas.samples : 0};
    plan.whole = (Rect){0, 0, plan.sizes.columns * tile, plan.sizes.rows * tile};
    ASSERT(plan.whole.right >= plan.mask.right && plan.whole.bottom >= plan.mask.bottom);
    return plan;
}

static Rect flip_if_upside_down(const RingPlan *plan, Rect rect) {
    return plan->upside_down ? canvas_flip(&(Canvas){.height = plan->mask.bottom}, rect) : rect;
}

Rect ring_plan_to_canvas(const RingPlan *plan, Rect in_buffers) {
    return rect_moved(flip_if_upside_down(plan, in_buffers), plan->view.left - plan->guard,
                      plan->view.top - plan->guard);
}

Rect ring_plan_from_canvas(const RingPlan *plan, Rect on_canvas) {
    return flip_if_upside_down(
        plan, rect_moved(on_canvas, plan->guard - plan->view.left, plan->guard - plan->view.top));
}

void ring_plan_set_uniforms(const RingPlan *plan, const GpuContext *gpu) {
    Rect first = ring_plan_to_canvas(plan, (Rect){0, 0, 1, 1});
    uniform_int4(gpu, "u_to_canvas", (GLint[4]){first.left, first.top, plan->upside_down ? -1 : 1});
}
