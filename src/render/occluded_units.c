#include "render/occluded_units.h"

#include "core/gpu/stencil_bits.h"
#include "core/pick/ray.h"
#include "core/pick/screen.h"

extern const ShaderFile SHADER_SILHOUETTE_FRAG;
static const ProgramSource PROGRAM_SILHOUETTE = {{NULL},
                                                 {&SHADER_DEPTH_GLSL, &SHADER_SILHOUETTE_FRAG}};

enum { CELL_PIXELS = 8, SMALL_PIXELS = 32 };
// What hides no more than this share of a unit's height, such as a road or a tussock, is ignored.
#define FOOT_SHARE 0.25

// An entity's bounds, as a view sees them.
typedef struct {
    Bounds bounds;
    Rect pixels, cells;
    double near, far;
} Extent;

static int cell_count(int pixels) {
    return (pixels + CELL_PIXELS - 1) / CELL_PIXELS;
}

static Extent extent_of(const Scene *scene, const View *view, Slot slot) {
    Extent extent = {.bounds = scene_pose_bounds_of(scene, slot),
                     .pixels = pick_screen_bounds(scene, view, slot, 1)};
    Rect from_corner = rect_moved(extent.pixels, -view->region.rect.left, -view->region.rect.top);
    if (!rect_is_empty(from_corner))
        extent.cells = (Rect){from_corner.left / CELL_PIXELS, from_corner.top / CELL_PIXELS,
                              cell_count(from_corner.right), cell_count(from_corner.bottom)};
    double depth = vec3_dot(view->z.normal, vec3_sub(bounds_center(&extent.bounds), view->eye));
    double reach = vec3_dot(vec3_abs(view->z.normal), bounds_size(&extent.bounds)) / 2;
    extent.near = depth - reach;
    extent.far = depth + reach;
    return extent;
}

static OccluderCell *cell_at(const OccludedUnits *occluded, const View *view, int x, int y) {
    return &occluded->cells.items[y * cell_count(rect_width(view->region.rect)) + x];
}

static void add_occluder(const OccludedUnits *occluded, const View *view, const Extent *extent) {
    for (int y = extent->cells.top; y < extent->cells.bottom; y++) {
        for (int x = extent->cells.left; x < extent->cells.right; x++) {
            OccluderCell *cell = cell_at(occluded, view, x, y);
            *cell = (OccluderCell){MIN(cell->nearest_depth, (float)extent->near),
                                   MAX(cell->highest_y, extent->bounds.high[1])};
        }
    }
}

static bool is_behind_something(const Picker *picker, const View *view, Vec3 point) {
    Vec3 way = vec3_sub(point, view->eye);
    return pick_ray(picker, &(Ray){view->eye, vec3_normalize(way), vec3_length(way)}).slot !=
           NO_SLOT;
}

// Bounds are loose, above all a tree's. For a small unit, rays to its middle and its four ends miss
// only a few pixels, and cost less than drawing it again.
static bool rays_are_stopped(const Frame *frame, const View *view, Slot slot,
                             const Bounds *bounds) {
    const double reach = 0.5 - FOOT_SHARE / 2;
    Picker others = *frame->picker; // borrows all that it has
    others.filter.ignored = slot + 1;
    Vec3 center = bounds_center(bounds), size = bounds_size(bounds),
         right = vec3_normalize(view->x.normal);
    Vec3 across = vec3_scale(right, reach * vec3_dot(vec3_abs(right), size));
    const Vec3 offsets[] = {{0, -FOOT_SHARE * size.y, 0},
                            {0, reach * size.y, 0},
                            across,
                            vec3_scale(across, -1),
                            {0, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(offsets); i++)
        if (is_behind_something(&others, view, vec3_add(center, offsets[i])))
            return true;
    return false;
}

static bool may_be_hidden(const OccludedUnits *occluded, const Frame *frame, const View *view,
                          const Extent *extent) {
    Vec3 knee = bounds_center(&extent->bounds);
    knee.y = extent->bounds.low[1] + FOOT_SHARE * bounds_size(&extent->bounds).y;
    for (int y = extent->cells.top; y < extent->cells.bottom; y++) {
        for (int x = extent->cells.left; x < extent->cells.right; x++) {
            const OccluderCell *cell = cell_at(occluded, view, x, y);
            if (cell->nearest_depth < extent->far && cell->highest_y > lesser(knee.y, view->eye.y))
                return true;
        }
    }
    Vec3 way = vec3_sub(knee, view->eye);
    return frame->level->heightmap.heights && !rect_is_empty(extent->cells) &&
           pick_ray_on(frame->picker, frame->level->floor,
                       &(Ray){view->eye, vec3_normalize(way), vec3_length(way)})
                   .slot != NO_SLOT;
}

static bool clear_cells(OccludedUnits *occluded, Rect rect) {
    size_t count = (size_t)cell_count(rect_width(rect)) * (size_t)cell_count(rect_height(rect));
    if (!ARRAY_RESERVE(&occluded->cells, count))
        return false;
    for (size_t i = 0; i < count; i++)
        occluded->cells.items[i] = (OccluderCell){INFINITY, -INFINITY};
    return true;
}

bool occluded_units_find(OccludedUnits *occluded, const Frame *frame, const View *view,
                         const SlotList *gathered) {
    const Scene *scene = &frame->level->scene;
    const Slot *end = gathered->items + gathered->count;
    Teams teams = level_teams(frame->level, frame->settings);
    occluded->covered = (Rect){0};
    if (!frame->settings->shows_occluded || teams.own == NO_TEAM || !gathered->count ||
        !ARRAY_RESERVE(&occluded->buckets, scene->count) ||
        !clear_cells(occluded, view->region.rect))
        return false;
    for (const Slot *slot = gathered->items; slot < end; slot++) {
        bool is_in_army = teams_is_in_army(&teams, scene, *slot);
        occluded->buckets.items[*slot] = is_in_army ? BUCKET_IN_THE_OPEN : BUCKET_SCENERY;
        if (!is_in_army)
            add_occluder(occluded, view, (Extent[]){extent_of(scene, view, *slot)});
    }
    for (const Slot *slot = gathered->items; slot < end; slot++) {
        if (occluded->buckets.items[*slot] == BUCKET_SCENERY || scene->entities[*slot].selected)
            continue;
        Extent extent = extent_of(scene, view, *slot);
        bool is_small = MAX(rect_width(extent.pixels), rect_height(extent.pixels)) <= SMALL_PIXELS;
        if (!may_be_hidden(occluded, frame, view, &extent) ||
            (is_small && !rays_are_stopped(frame, view, *slot, &extent.bounds)))
            continue;
        occluded->buckets.items[*slot] = BUCKET_OCCLUDED;
        occluded->covered = rect_is_empty(occluded->covered)
                                ? extent.pixels
                                : rect_union(occluded->covered, extent.pixels);
    }
    Color ring = frame->level->team_paints.items[teams.own - 1].outline;
    occluded->color = ring.a ? ring : frame->settings->outline.color;
    return !rect_is_empty(occluded->covered);
}

static void set_color(const GpuContext *gpu, const void *color) {
    uniform_rgb(gpu, "u_silhouette_color", *(const Color *)color);
}

// The stencil lets each pixel be tinted only once, however many surfaces lie behind it.
void occluded_units_draw(const OccludedUnits *occluded, const ScenePass *pass, GpuContext *gpu,
                         const Scene *scene, const Canvas *canvas, uint8_t view_bit) {
    StencilState once = {COMPARE_EQUAL,
                         view_bit,
                         view_bit | STENCIL_OUTLINE,
                         STENCIL_OUTLINE,
                         .front.passes = OP_INVERT,
                         .back.passes = OP_INVERT};
    entity_pass_draw(
        &(EntityPass){
            .state = {.depth_compare = COMPARE_GREATER, .stencil = once, .blend = BLEND_OVER},
            .key.source = &PROGRAM_SILHOUETTE,
            .gpu_view = &pass->gpu_view,
            .set_uniforms = set_color,
            .context = &occluded->color,
            .skipped_buckets = ~(1u << BUCKET_OCCLUDED)},
        &pass->units, gpu, scene);
    canvas_bind(canvas, &gpu->cache, occluded->covered);
    pass_clear_stencil(&gpu->cache, STENCIL_OUTLINE);
    canvas_bind(canvas, &gpu->cache, pass->gpu_view.view.region.rect);
}

void occluded_units_free(OccludedUnits *occluded) {
    ARRAY_FREE(&occluded->buckets);
    ARRAY_FREE(&occluded->cells);
}
