#include "game/window_camera.h"

#include "core/pick/ray.h"

Layout camera_input_layout(const CameraInput *camera_input) {
    return layout_make(camera_input->camera, camera_input->settings, camera_input->size,
                       &camera_input->level->mapped);
}

CameraControl camera_input_control(const CameraInput *camera_input) {
    // The game adds no entities, so this cannot fail.
    if (camera_input->settings->camera_bounds)
        picker_update(camera_input->picker, &camera_input->level->scene);
    return (CameraControl){camera_input->camera, camera_input->settings->camera_mode,
                           camera_input->level, camera_input->picker,
                           .lift =
                               camera_input->settings->camera_bounds ? camera_input->lift : NULL};
}

void camera_input_drag(const CameraInput *camera_input, Point from, Point to) {
    Layout layout = camera_input_layout(camera_input);
    CameraControl control = camera_input_control(camera_input);
    if (layout.shown[VIEW_MAIN])
        camera_control_drag(&control, &layout.views[VIEW_MAIN], layout_pixel(&layout, from),
                            layout_pixel(&layout, to));
}

// Over an inset or outside the window, no ground is under the point: zoom straight ahead.
void camera_input_zoom_at(const CameraInput *camera_input, double steps, Point point) {
    Layout layout = camera_input_layout(camera_input);
    const View *view = &layout.views[VIEW_MAIN];
    Pixel at = layout_pixel(&layout, point);
    Ray towards = {.direction = camera_forward(camera_input->camera)};
    if (rect_has(view->region.rect, at) && layout_view_at(&layout, at) == VIEW_MAIN)
        towards = view_ray(view, at);
    CameraControl control = camera_input_control(camera_input);
    camera_control_zoom(&control, steps, &towards);
}

// A drag that leaves the minimap keeps steering from its rim.
void camera_input_follow_map(const CameraInput *camera_input, Point point) {
    Layout layout = camera_input_layout(camera_input);
    if (!layout.shown[VIEW_MINIMAP])
        return;
    const View *map = &layout.views[VIEW_MINIMAP];
    Pixel at = layout_pixel(&layout, point), center = rect_center(map->region.rect);
    double radius = region_box(&map->region).corner_radius;
    double share = radius / greater(hypot(at.x - center.x, at.y - center.y), radius);
    Pixel within = {center.x + (at.x - center.x) * share, center.y + (at.y - center.y) * share};
    Vec3 ground = view_ray(map, within).origin;
    ground.y = level_height_at(camera_input->level, ground.x, ground.z);
    CameraControl control = camera_input_control(camera_input);
    camera_control_center_on(&control, ground);
}

static bool is_on_floor(const Level *level, Vec3 point) {
    if (level->floor == NO_SLOT)
        return true;
    Bounds floor = scene_bounds_of(&level->scene, level->floor);
    return point.x >= floor.low[0] && point.x <= floor.high[0] && point.z >= floor.low[2] &&
           point.z <= floor.high[2];
}

static bool ray_at(const CameraInput *camera_input, Point point, Ray *ray) {
    Layout layout = camera_input_layout(camera_input);
    Pixel at = layout_pixel(&layout, point);
    const View *view = &layout.views[layout_view_at(&layout, at)];
    if (!region_has(&view->region, at))
        return false;
    *ray = view_ray(view, at);
    return true;
}

bool camera_input_place_at(const CameraInput *camera_input, const Picker *picker, Point point,
                           Vec3 *place) {
    Ray ray;
    if (!ray_at(camera_input, point, &ray))
        return false;
    Hit hit = pick_ray(picker, &ray);
    if (hit.slot == NO_SLOT ||
        (hit.slot == camera_input->level->floor && !camera_input->level->hills.heights))
        return level_ground_point(camera_input->level, &ray, place);
    *place = vec3_along(ray.origin, ray.direction, hit.distance);
    return true;
}

bool camera_input_ground_at(const CameraInput *camera_input, Point point, Vec3 *ground) {
    Ray ray;
    return ray_at(camera_input, point, &ray) &&
           level_ground_point(camera_input->level, &ray, ground) &&
           is_on_floor(camera_input->level, *ground);
}
