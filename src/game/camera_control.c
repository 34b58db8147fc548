#include "game/camera_control.h"

#include "core/base/limit.h"
#include "core/pick/ray.h"
#include "input/event.h"

#define TICK_SECONDS (1.0 / TICKS_PER_SECOND)
#define FLY_SPEED 2.5          // world-space distance a second
#define PAN_SPEED 1.3          // times the camera's height, a second
#define TURN_SPEED radians(90) // a second
#define TILT_SPEED radians(50)
#define ZOOM_SPEED 9.0 // wheel steps a second
#define FLATTEST_TILT radians(-15)
#define STEEPEST_TILT radians(-89)
#define MIN_HEIGHT 0.5 // above the ground
#define MIN_FOV 1.0    // degrees
#define MAX_FOV 120.0
// With no bounds, the camera may rise to this many of the level's diagonals, or to HEIGHT_ALLOWED.
#define MAX_HEIGHT_DIAGONALS 4
#define HEIGHT_ALLOWED 100
// Limits on one zoom: its wheel steps, and from under the ground, its factor.
#define MAX_ZOOM_STEPS 200
#define MIN_BURIED_ZOOM 0.1
#define MAX_BURIED_ZOOM 10
// A view whose direction descends by less than this counts as level.
#define LEVEL_VIEW_DESCENT 0.01

// The new value, kept within the limits or at least no further outside them than the old one.
static double limited(double old, double wanted, double low, double high) {
    return clamp(wanted, lesser(low, old), greater(high, old));
}

// A copy of the control with `ground_y` set. A move treats the ground as a level plane: on hills,
// at the height where a ray from the camera along `direction` meets them.
static CameraControl with_ground_height(const CameraControl *control, Vec3 direction) {
    const Level *level = control->level;
    CameraControl own = *control;
    Ray ray = {control->camera->position, direction, INFINITY};
    Hit hit = level->heightmap.heights ? pick_ray_on(control->picker, level->floor, &ray) : NO_HIT;
    if (hit.slot == NO_SLOT)
        own.ground_y = level->ground_y;
    else
        own.ground_y =
            lesser(ray.origin.y + direction.y * hit.distance, ray.origin.y - MIN_HEIGHT / 2);
    return own;
}

static bool has_bounds(const CameraControl *control) {
    return control->lift && control->mode == CAMERA_RTS;
}

static CameraBounds camera_bounds_of(const CameraControl *control) {
    return (CameraBounds){control->level, control->picker, control->lift};
}

static double height_of(const CameraControl *control) {
    return control->camera->position.y - control->ground_y;
}

static double max_height(const CameraControl *control) {
    if (has_bounds(control))
        return camera_bounds_furthest((CameraBounds[]){camera_bounds_of(control)},
                                      control->camera) *
               sin(-lesser(control->camera->tilt, FLATTEST_TILT));
    return greater(MAX_HEIGHT_DIAGONALS * vec3_length(bounds_size(&control->level->world_bounds)),
                   HEIGHT_ALLOWED);
}

static void set_position(Camera *camera, Vec3 position) {
    const double far = LIMIT_MAGNITUDE;
    Vec3 old = camera->position;
    camera->position =
        (Vec3){limited(old.x, position.x, -far, far), limited(old.y, position.y, -far, far),
               limited(old.z, position.z, -far, far)};
}

// Towards the horizon the ground is ever further off, so a flatter direction is bent down to a
// least slope.
static Vec3 steepened(Vec3 direction) {
    const double least_drop = 0.1;
    if (-direction.y >= least_drop)
        return direction;
    Vec3 level = vec3_normalize((Vec3){direction.x, 0, direction.z});
    return vec3_along((Vec3){0, -least_drop, 0}, level, sqrt(1 - least_drop * least_drop));
}

// The distance to the ground along `direction`. A camera under the ground counts as just above it.
static double ground_distance(const CameraControl *control, Vec3 direction) {
    double height = height_of(control);
    return (height > 0 ? height : MIN_HEIGHT) / -steepened(direction).y;
}

// The distance to the point that the camera orbits: the ground in the middle of the view, however
// flat the view, as long as that is within the scene.
static double pivot_distance(const CameraControl *control, Vec3 forward) {
    const Bounds *whole = &control->level->world_bounds;
    double exact = height_of(control) / -forward.y;
    double furthest = vec3_length(vec3_sub(bounds_center(whole), control->camera->position)) +
                      vec3_length(bounds_size(whole));
    bool meets_ground = forward.y < 0 && exact > 0 && exact < furthest;
    return meets_ground ? exact : ground_distance(control, forward);
}

static void apply_bounds(const CameraControl *control, Camera old) {
    if (has_bounds(control) && !camera_equal(&old, control->camera))
        camera_bounds_settle((CameraBounds[]){camera_bounds_of(control)}, control->camera, &old);
}

static void pan(const CameraControl *control, int forward, int right) {
    Camera *camera = control->camera;
    Vec3 ahead = camera_forward(camera);
    double speed = FLY_SPEED;
    if (control->mode == CAMERA_RTS) {
        ahead = (Vec3){-sin(camera->heading), 0, -cos(camera->heading)};
        speed = PAN_SPEED * greater(fabs(height_of(control)), MIN_HEIGHT);
    }
    Vec3 way = vec3_normalize(vec3_along(vec3_scale(ahead, forward), camera_right(camera), right));
    set_position(camera, vec3_along(camera->position, way, speed * TICK_SECONDS));
}

static void look(Camera *camera, double turn, double tilt) {
    camera->heading = remainder(camera->heading + turn, 2 * PI);
    camera->tilt = limited(camera->tilt, camera->tilt + tilt, STEEPEST_TILT, -STEEPEST_TILT);
}

static void orbit(const CameraControl *control, double turn, double tilt) {
    Camera *camera = control->camera;
    Vec3 forward = camera_forward(camera);
    double distance = pivot_distance(control, forward);
    Vec3 pivot = vec3_along(camera->position, forward, distance);
    // The flattest tilt that keeps the camera MIN_HEIGHT above the ground.
    double high_enough = -asin(clamp((control->ground_y + MIN_HEIGHT - pivot.y) / distance, -1, 1));
    camera->heading = remainder(camera->heading + turn, 2 * PI);
    camera->tilt = limited(camera->tilt, camera->tilt + tilt, STEEPEST_TILT,
                           lesser(FLATTEST_TILT, high_enough));
    set_position(camera, vec3_along(pivot, camera_forward(camera), -distance));
}

bool camera_axes_are_idle(CameraAxes axes) {
    return !(axes.forward || axes.right || axes.turn_left || axes.tilt_up || axes.zoom_in);
}

void camera_control_tick(const CameraControl *given, CameraAxes axes) {
    Camera *camera = given->camera, old = *camera;
    const CameraControl own = with_ground_height(given, camera_forward(camera)), *control = &own;
    if (axes.forward || axes.right)
        pan(control, axes.forward, axes.right);
    if (axes.turn_left || axes.tilt_up) {
        double turn = axes.turn_left * TURN_SPEED * TICK_SECONDS,
               tilt = axes.tilt_up * TILT_SPEED * TICK_SECONDS;
        if (control->mode == CAMERA_RTS)
            orbit(control, turn, tilt);
        else
            look(camera, turn, tilt);
    }
    apply_bounds(control, old);
    if (axes.zoom_in)
        camera_control_zoom(control, axes.zoom_in * ZOOM_SPEED * TICK_SECONDS,
                            &(Ray){.direction = camera_forward(camera)});
}

void camera_control_zoom(const CameraControl *given, double steps, const Ray *towards) {
    Camera *camera = given->camera, old = *camera;
    const CameraControl own = with_ground_height(given, towards->direction), *control = &own;
    double factor = pow(ZOOM_STEP, clamp(steps, -MAX_ZOOM_STEPS, MAX_ZOOM_STEPS));
    if (control->mode == CAMERA_FLY) {
        camera->fov = limited(camera->fov, camera->fov * factor, MIN_FOV, MAX_FOV);
        return;
    }
    double height = height_of(control);
    if (height > 0)
        factor = limited(height, height * factor, MIN_HEIGHT, max_height(control)) / height;
    else
        factor = clamp(factor, MIN_BURIED_ZOOM, MAX_BURIED_ZOOM);
    double distance = ground_distance(control, towards->direction);
    set_position(camera, vec3_along(camera->position, steepened(towards->direction),
                                    distance * (1 - factor)));
    if (!has_bounds(control))
        return;
    // Zooming in stops at an obstacle. Zooming out, the camera may rise over a hill behind it.
    if (steps > 0)
        camera_bounds_stop_short((CameraBounds[]){camera_bounds_of(control)}, camera, old.position);
    control->lift->height = 0;
    apply_bounds(control, old);
}

// The horizontal offset from the camera to the ground under a pixel.
static Vec3 ground_offset(const CameraControl *control, const View *view, Pixel at) {
    Vec3 direction = steepened(view_ray(view, at).direction);
    Vec3 offset = vec3_scale(direction, ground_distance(control, direction));
    return (Vec3){offset.x, 0, offset.z};
}

void camera_control_drag(const CameraControl *given, const View *view, Pixel from, Pixel to) {
    Camera *camera = given->camera, old = *camera;
    const CameraControl own = with_ground_height(given, view_ray(view, from).direction),
                        *control = &own;
    if (control->mode == CAMERA_FLY) {
        double per_pixel = radians(camera->fov) / rect_height(view->region.rect);
        look(camera, (from.x - to.x) * per_pixel, (from.y - to.y) * per_pixel);
        return;
    }
    Vec3 shift = vec3_sub(ground_offset(control, view, from), ground_offset(control, view, to));
    set_position(camera, vec3_add(camera->position, shift));
    apply_bounds(control, old);
}

void camera_control_center_on(const CameraControl *control, Vec3 point) {
    Camera *camera = control->camera, old = *camera;
    Vec3 forward = camera_forward(camera), to_point = vec3_sub(point, camera->position);
    bool can_keep_height =
        control->mode == CAMERA_RTS && forward.y < -LEVEL_VIEW_DESCENT && to_point.y < 0;
    double distance = can_keep_height ? to_point.y / forward.y : greater(vec3_length(to_point), 1);
    set_position(camera, vec3_along(point, forward, -distance));
    apply_bounds(control, old);
}
