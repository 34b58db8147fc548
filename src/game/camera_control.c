#include "game/camera_control.h"

#include "core/pick/ray.h"

static bool has_bounds(const CameraControl *control) {
    return control->is_bounded && control->mode == CAMERA_RTS;
}

static CameraBounds camera_bounds_of(const CameraControl *control) {
    return (CameraBounds){control->level, control->picker, &control->memory->lift};
}

static bool follows_ground(const CameraControl *control) {
    return control->follows_ground && control->mode == CAMERA_RTS &&
           control->level->heightmap.heights;
}

static GroundFollower follower_of(const CameraControl *control) {
    return (GroundFollower){control->camera, &control->memory->follower, control->level,
                            control->picker, control->is_bounded};
}

// On hills, the plane lies at the height where a ray from the camera along `direction` meets them.
static PlanarCamera planar_towards(const CameraControl *control, Vec3 direction) {
    const Level *level = control->level;
    PlanarCamera planar = {control->camera, control->mode, level, level->ground_y,
                           has_bounds(control)};
    Ray ray = {control->camera->position, direction, INFINITY};
    Hit hit = level->heightmap.heights ? pick_ray_on(control->picker, level->floor, &ray) : NO_HIT;
    if (hit.slot != NO_SLOT)
        planar.ground_y =
            lesser(ray.origin.y + direction.y * hit.distance, ray.origin.y - CAMERA_MIN_HEIGHT / 2);
    return planar;
}

static void apply_bounds(const CameraControl *control, Camera old) {
    if (has_bounds(control) && !camera_equal(&old, control->camera))
        camera_bounds_settle((CameraBounds[]){camera_bounds_of(control)}, control->camera, &old);
}

static void steer(const CameraControl *control, CameraAxes axes) {
    Camera old = *control->camera;
    PlanarCamera planar = planar_towards(control, camera_forward(&old));
    planar_camera_steer(&planar, axes, 1);
    apply_bounds(control, old);
}

void camera_control_tick(const CameraControl *control, CameraAxes axes) {
    if (follows_ground(control)) {
        ground_follower_tick((GroundFollower[]){follower_of(control)}, axes);
        return;
    }
    steer(control, axes);
    if (axes.zoom_in)
        camera_control_zoom(control, camera_axes_zoom_steps(axes), camera_forward(control->camera));
}

void camera_control_zoom(const CameraControl *control, double steps, Vec3 direction) {
    if (follows_ground(control)) {
        ground_follower_zoom((GroundFollower[]){follower_of(control)}, steps, direction);
        return;
    }
    Camera old = *control->camera;
    PlanarCamera planar = planar_towards(control, direction);
    planar_camera_zoom(&planar, steps, direction);
    if (!has_bounds(control))
        return;
    // Zooming in stops at an obstacle. Zooming out, the camera may rise over a hill behind it.
    if (steps > 0)
        camera_bounds_stop_short((CameraBounds[]){camera_bounds_of(control)}, control->camera,
                                 old.position);
    control->memory->lift.height = 0;
    apply_bounds(control, old);
}

void camera_control_drag(const CameraControl *control, const View *view, Pixel from, Pixel to) {
    if (follows_ground(control)) {
        ground_follower_drag((GroundFollower[]){follower_of(control)}, view, from, to);
        return;
    }
    Camera old = *control->camera;
    PlanarCamera planar = planar_towards(control, view_ray(view, from).direction);
    planar_camera_drag(&planar, view, from, to);
    apply_bounds(control, old);
}

void camera_control_center_on(const CameraControl *control, Vec3 point) {
    if (follows_ground(control)) {
        ground_follower_center_on((GroundFollower[]){follower_of(control)}, point);
        return;
    }
    Camera old = *control->camera;
    planar_camera_center_on(&(PlanarCamera){.camera = control->camera, .mode = control->mode},
                            point);
    apply_bounds(control, old);
}
