#include "game/camera_input.h"

#include "core/pick/ray.h"

Layout viewer_layout(const Viewer *viewer) {
    return layout_make(viewer->camera, viewer->settings, viewer->size, &viewer->level->mapped);
}

Steering viewer_steering(const Viewer *viewer) {
    // The game adds no entities, so this cannot fail.
    if (viewer->settings->camera_bounds)
        picker_update(viewer->picker, &viewer->level->scene);
    return (Steering){viewer->camera, viewer->settings->camera_mode, viewer->level, viewer->picker,
                      .lift = viewer->settings->camera_bounds ? viewer->lift : NULL};
}

void viewer_drag(const Viewer *viewer, Point from, Point to) {
    Layout layout = viewer_layout(viewer);
    Steering steering = viewer_steering(viewer);
    if (layout.shown[VIEW_MAIN])
        steer_drag(&steering, &layout.views[VIEW_MAIN], layout_pixel(&layout, from),
                   layout_pixel(&layout, to));
}

// Over an inset or outside the window, no ground is under the point: zoom straight ahead.
void viewer_zoom_at(const Viewer *viewer, double steps, Point point) {
    Layout layout = viewer_layout(viewer);
    const View *view = &layout.views[VIEW_MAIN];
    Pixel at = layout_pixel(&layout, point);
    Ray towards = {.direction = camera_forward(viewer->camera)};
    if (rect_has(view->region.rect, at) && layout_view_at(&layout, at) == VIEW_MAIN)
        towards = view_ray(view, at);
    Steering steering = viewer_steering(viewer);
    steer_zoom(&steering, steps, &towards);
}

// A drag that leaves the minimap keeps steering from its rim.
void viewer_follow_map(const Viewer *viewer, Point point) {
    Layout layout = viewer_layout(viewer);
    if (!layout.shown[VIEW_MINIMAP])
        return;
    const View *map = &layout.views[VIEW_MINIMAP];
    Pixel at = layout_pixel(&layout, point), center = rect_center(map->region.rect);
    double radius = region_box(&map->region).corner_radius;
    double share = radius / greater(hypot(at.x - center.x, at.y - center.y), radius);
    Pixel within = {center.x + (at.x - center.x) * share, center.y + (at.y - center.y) * share};
    Vec3 ground = view_ray(map, within).origin;
    ground.y = level_height_at(viewer->level, ground.x, ground.z);
    Steering steering = viewer_steering(viewer);
    steer_center_on(&steering, ground);
}

static bool is_on_floor(const Level *level, Vec3 point) {
    if (level->floor == NO_SLOT)
        return true;
    Bounds floor = scene_bounds_of(&level->scene, level->floor);
    return point.x >= floor.low[0] && point.x <= floor.high[0] && point.z >= floor.low[2] &&
           point.z <= floor.high[2];
}

static bool ray_at(const Viewer *viewer, Point point, Ray *ray) {
    Layout layout = viewer_layout(viewer);
    Pixel at = layout_pixel(&layout, point);
    const View *view = &layout.views[layout_view_at(&layout, at)];
    if (!region_has(&view->region, at))
        return false;
    *ray = view_ray(view, at);
    return true;
}

bool viewer_place_at(const Viewer *viewer, const Picker *picker, Point point, Vec3 *place) {
    Ray ray;
    if (!ray_at(viewer, point, &ray))
        return false;
    Hit hit = pick_ray(picker, &ray);
    if (hit.slot == NO_SLOT || (hit.slot == viewer->level->floor && !viewer->level->hills.heights))
        return level_ground_point(viewer->level, &ray, place);
    *place = vec3_along(ray.origin, ray.direction, hit.distance);
    return true;
}

bool viewer_ground_at(const Viewer *viewer, Point point, Vec3 *ground) {
    Ray ray;
    return ray_at(viewer, point, &ray) && level_ground_point(viewer->level, &ray, ground) &&
           is_on_floor(viewer->level, *ground);
}
