#include "game/window_camera.h"

#include "core/pick/ray.h"
#include "core/select/selection.h"
#include "game/cluster.h"

Layout window_camera_layout(const WindowCamera *window_camera) {
    return layout_make(window_camera->camera, window_camera->settings, window_camera->size,
                       &window_camera->level->minimap_bounds);
}

CameraControl window_camera_control(const WindowCamera *window_camera) {
    const Settings *settings = window_camera->settings;
    // The game adds no entities, so this cannot fail.
    if (settings->camera_bounds)
        picker_update(window_camera->picker, &window_camera->level->scene);
    return (CameraControl){window_camera->camera,
                           settings->camera_mode,
                           window_camera->level,
                           window_camera->picker,
                           window_camera->memory,
                           settings->camera_bounds,
                           settings->behavior.camera_follows_ground};
}

void window_camera_drag(const WindowCamera *window_camera, Point from, Point to) {
    Layout layout = window_camera_layout(window_camera);
    CameraControl control = window_camera_control(window_camera);
    if (layout.shown[VIEW_MAIN])
        camera_control_drag(&control, &layout.views[VIEW_MAIN], layout_pixel(&layout, from),
                            layout_pixel(&layout, to));
}

// Over an inset or outside the window, no ground is under the point: zoom straight ahead.
void window_camera_zoom_at(const WindowCamera *window_camera, double steps, Point point) {
    Layout layout = window_camera_layout(window_camera);
    const View *view = &layout.views[VIEW_MAIN];
    Pixel at = layout_pixel(&layout, point);
    Vec3 direction = camera_forward(window_camera->camera);
    if (rect_has(view->region.rect, at) && layout_view_at(&layout, at) == VIEW_MAIN)
        direction = view_ray(view, at).direction;
    CameraControl control = window_camera_control(window_camera);
    camera_control_zoom(&control, steps, direction);
}

// A drag that leaves the minimap goes on moving the camera, from its rim.
void window_camera_follow_map(const WindowCamera *window_camera, Point point) {
    Layout layout = window_camera_layout(window_camera);
    if (!layout.shown[VIEW_MINIMAP])
        return;
    const View *map = &layout.views[VIEW_MINIMAP];
    Pixel at = layout_pixel(&layout, point), center = rect_center(map->region.rect);
    double radius = region_box(&map->region).corner_radius;
    double share = radius / greater(hypot(at.x - center.x, at.y - center.y), radius);
    Pixel within = {center.x + (at.x - center.x) * share, center.y + (at.y - center.y) * share};
    Vec3 ground = view_ray(map, within).origin;
    ground.y = level_height_at(window_camera->level, ground.x, ground.z);
    CameraControl control = window_camera_control(window_camera);
    camera_control_center_on(&control, ground);
}

void window_camera_center_on_selection(const WindowCamera *window_camera) {
    CameraControl control = window_camera_control(window_camera);
    Vec3 center;
    if (!selection_center(&window_camera->level->scene, &center))
        return;
    if (window_camera->settings->behavior.centers_on_clusters) {
        // Units that are within half a view of each other show together.
        const double min_descent = 0.25; // keeps the distance finite when the view is nearly level
        const Camera *camera = window_camera->camera;
        double distance =
            fabs(camera->position.y - center.y) / greater(-camera_forward(camera).y, min_descent);
        double half_view = distance * tan(radians(camera->fov) / 2);
        center = cluster_center(&window_camera->level->scene, half_view);
    }
    camera_control_center_on(&control, center);
}

static bool is_on_floor(const Level *level, Vec3 point) {
    if (level->floor == NO_SLOT)
        return true;
    Bounds floor = scene_bounds_of(&level->scene, level->floor);
    return point.x >= floor.low[0] && point.x <= floor.high[0] && point.z >= floor.low[2] &&
           point.z <= floor.high[2];
}

// The ray through a window point, in whichever view is there. Returns false if none is.
static bool ray_at(const WindowCamera *window_camera, Point point, Ray *ray) {
    Layout layout = window_camera_layout(window_camera);
    Pixel at = layout_pixel(&layout, point);
    const View *view = &layout.views[layout_view_at(&layout, at)];
    if (!region_has(&view->region, at))
        return false;
    *ray = view_ray(view, at);
    return true;
}

Hit order_ray_hit(const Picker *picker, const Settings *settings, const Ray *ray) {
    enum { MAX_SURFACES_PASSED = 4096 };
    const double step_share = 1e-6; // of the distance so far, to get past the surface that was hit
    Hit hit = pick_ray(picker, ray);
    for (int passed = 0;
         settings->orders_path == PATH_CROWD && hit.slot != NO_SLOT && passed < MAX_SURFACES_PASSED;
         passed++) {
        const Entity *entity = &picker->scene->entities[hit.slot];
        if (!entity->selectable || entity->speed <= 0)
            break;
        double start = hit.distance * (1 + step_share);
        hit = pick_ray(picker, &(Ray){vec3_along(ray->origin, ray->direction, start),
                                      ray->direction, ray->length - start});
        hit.distance += start;
    }
    return hit;
}

bool window_camera_place_at(const WindowCamera *window_camera, const Picker *picker, Point point,
                            Vec3 *place) {
    Ray ray;
    if (!ray_at(window_camera, point, &ray))
        return false;
    Hit hit = order_ray_hit(picker, window_camera->settings, &ray);
    if (hit.slot == NO_SLOT ||
        (hit.slot == window_camera->level->floor && !window_camera->level->heightmap.heights))
        return level_ground_point(window_camera->level, &ray, place);
    *place = vec3_along(ray.origin, ray.direction, hit.distance);
    return true;
}

bool window_camera_terrain_at(const WindowCamera *window_camera, Point point, Vec3 *place) {
    const Level *level = window_camera->level;
    Ray ray;
    if (!ray_at(window_camera, point, &ray))
        return false;
    Hit hit =
        level->heightmap.heights ? pick_ray_on(window_camera->picker, level->floor, &ray) : NO_HIT;
    if (hit.slot == NO_SLOT)
        return level_ground_point(level, &ray, place);
    *place = vec3_along(ray.origin, ray.direction, hit.distance);
    return true;
}

bool window_camera_ground_at(const WindowCamera *window_camera, Point point, Vec3 *ground) {
    Ray ray;
    return ray_at(window_camera, point, &ray) &&
           level_ground_point(window_camera->level, &ray, ground) &&
           is_on_floor(window_camera->level, *ground);
}
