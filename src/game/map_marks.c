#include "game/map_marks.h"

#include "core/base/bits.h"
#include "core/pick/ray.h"
#include "level/team_colors.h"

#include <float.h>

enum { MAP_CELLS = 96, FOOTPRINT_RAYS_A_SIDE = 24 };

// Sizes, in window points.
#define SELECTED_DOT_RADIUS 2.5
#define TEAM_DOT_RADIUS 1.8
#define DOT_RIM_WIDTH 1.0
#define FOOTPRINT_WIDTH 1.5

static const Color DOT_RIM_COLOR = {16, 20, 26, 200};

// A grid over the minimap. Each cell takes one dot, however large the army.
typedef struct {
    uint64_t taken[MAP_CELLS * MAP_CELLS / 64];
} DotGrid;

// Sets *at to where the entity shows. Returns false if it is off the map, or its cell is taken.
static bool take_cell(DotGrid *grid, const Frame *frame, Slot slot, Pixel *at) {
    const View *map = &frame->layout.views[VIEW_MINIMAP];
    Rect rect = map->region.rect;
    *at = view_pixel_of(map, transform_position(&frame->level->scene.transforms[slot]));
    if (!rect_has(rect, *at))
        return false;
    size_t cell = (size_t)((at->y - rect.top) * MAP_CELLS / rect_height(rect)) * MAP_CELLS +
                  (size_t)((at->x - rect.left) * MAP_CELLS / rect_width(rect));
    bool is_free = !bits_has(grid->taken, cell);
    bits_add(grid->taken, cell);
    return is_free;
}

static void add_dot(const Frame *frame, Pixel at, double points, Color color) {
    overlay_add_disc(frame->overlay, VIEW_MINIMAP, at, points * frame->layout.size.scale, color);
}

static uint32_t team_shown(const Frame *frame, Slot slot) {
    const Level *level = frame->level;
    return frame->settings->behavior.maps_teams && level->team_of.count ? level->team_of.items[slot]
                                                                        : NO_TEAM;
}

// The rims all go under the dots, so that a crowd shows as one patch. A white rim marks the
// selected.
static void add_team_dots(const Frame *frame, bool as_rims) {
    const Level *level = frame->level;
    DotGrid grids[2] = {0};
    Pixel at;
    for (Slot slot = 0; slot < level->team_of.count; slot++) {
        bool is_selected = level->scene.entities[slot].selected;
        uint32_t team = team_shown(frame, slot);
        if (team == NO_TEAM || !take_cell(&grids[is_selected], frame, slot, &at))
            continue;
        if (as_rims)
            add_dot(frame, at, TEAM_DOT_RADIUS + DOT_RIM_WIDTH,
                    is_selected ? COLOR_WHITE : DOT_RIM_COLOR);
        else
            add_dot(frame, at, TEAM_DOT_RADIUS, team_color(level, team));
    }
}

static void add_selected_dots(const Frame *frame) {
    const Scene *scene = &frame->level->scene;
    DotGrid grid = {0};
    Pixel at;
    for (uint32_t i = 0; i < scene->selected_count; i++) {
        Slot slot = scene->selected[i];
        Color own = scene->paints[slot].outline;
        if (team_shown(frame, slot) == NO_TEAM && take_cell(&grid, frame, slot, &at))
            add_dot(frame, at, SELECTED_DOT_RADIUS, own.a ? own : frame->settings->outline.color);
    }
}

static void add_footprint_edge(const Frame *frame, Vec3 from, Vec3 to) {
    const View *map = &frame->layout.views[VIEW_MINIMAP];
    overlay_add_line(frame->overlay, VIEW_MINIMAP, view_pixel_of(map, from), view_pixel_of(map, to),
                     FOOTPRINT_WIDTH * frame->layout.size.scale, COLOR_WHITE);
}

// A little more than the width of the ground that the minimap shows.
static double map_reach(const View *map) {
    return 1.1 * rect_width(map->region.rect) / view_magnification(map);
}

// A square that is larger than the minimap, clipped to the main view's frustum.
static void add_flat_footprint(const Frame *frame) {
    const View *main_view = &frame->layout.views[VIEW_MAIN],
               *map = &frame->layout.views[VIEW_MINIMAP];
    double reach = map_reach(map);
    Polygon ground = {.count = 4};
    for (int i = 0; i < 4; i++)
        ground.corners[i] = (Vec3){map->eye.x + (i < 2 ? -reach : reach), frame->level->ground_y,
                                   map->eye.z + (i % 3 ? -reach : reach)};
    Frustum frustum = view_frustum(main_view, main_view->region.rect);
    polygon_clip(&ground, &frustum);
    for (int i = 0; i < ground.count; i++)
        add_footprint_edge(frame, ground.corners[i], ground.corners[(i + 1) % ground.count]);
}

// How far a ray goes before it leaves the hills' rectangle behind. It is not positive if it never
// passes over that.
static double distance_off_hills(const Heightmap *hills, const Ray *ray) {
    const double origins[] = {ray->origin.x, ray->origin.z},
                 ways[] = {ray->direction.x, ray->direction.z},
                 halves[] = {hills->size_x / 2, hills->size_z / 2};
    double enter = 0, leave = INFINITY;
    for (int axis = 0; axis < 2; axis++) {
        double way = ways[axis] == 0 ? DBL_MIN : ways[axis], side = copysign(halves[axis], way);
        enter = greater(enter, (-side - origins[axis]) / way);
        leave = lesser(leave, (side - origins[axis]) / way);
    }
    return enter < leave ? leave : 0;
}

// A ray that flies over the hills ends at their far edge. One that falls short of them, or beside
// them, ends on the plane of their base, or else off the minimap.
static Vec3 ground_along(const Frame *frame, Ray ray) {
    const Level *level = frame->level;
    const View *map = &frame->layout.views[VIEW_MINIMAP];
    double distance = pick_ray_on(frame->picker, level->floor, &ray).distance;
    if (isfinite(distance))
        return vec3_along(ray.origin, ray.direction, distance);
    double to_edge = distance_off_hills(&level->heightmap, &ray);
    double to_base = ray.direction.y < 0
                         ? greater(ray.origin.y - level->ground_y, 0) / -ray.direction.y
                         : INFINITY;
    double off_map =
        (map_reach(map) + hypot(ray.origin.x - map->eye.x, ray.origin.z - map->eye.z)) /
        greater(hypot(ray.direction.x, ray.direction.z), 1e-3);
    return vec3_along(ray.origin, ray.direction, lesser(to_base, to_edge > 0 ? to_edge : off_map));
}

// Follows the main view's border with rays.
static void add_footprint_on_hills(const Frame *frame) {
    const View *view = &frame->layout.views[VIEW_MAIN];
    Rect rect = view->region.rect;
    const Pixel corners[] = {{rect.left, rect.top},
                             {rect.right, rect.top},
                             {rect.right, rect.bottom},
                             {rect.left, rect.bottom}};
    Vec3 last = ground_along(frame, view_ray(view, corners[0]));
    for (int side = 0; side < 4; side++) {
        Pixel from = corners[side], to = corners[(side + 1) % 4];
        for (int step = 1; step <= FOOTPRINT_RAYS_A_SIDE; step++) {
            double share = (double)step / FOOTPRINT_RAYS_A_SIDE;
            Vec3 next =
                ground_along(frame, view_ray(view, (Pixel){from.x + (to.x - from.x) * share,
                                                           from.y + (to.y - from.y) * share}));
            add_footprint_edge(frame, last, next);
            last = next;
        }
    }
}

void map_marks_add(const Frame *frame) {
    if (!frame->layout.shown[VIEW_MINIMAP])
        return;
    add_team_dots(frame, true);
    add_team_dots(frame, false);
    add_selected_dots(frame);
    if (frame->level->heightmap.heights && frame->settings->behavior.camera_follows_ground)
        add_footprint_on_hills(frame);
    else
        add_flat_footprint(frame);
}
