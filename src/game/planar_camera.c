#include "game/planar_camera.h"

#include "core/base/limit.h"
#include "game/camera_bounds.h"
#include "input/event.h"

#define TICK_SECONDS (1.0 / TICKS_PER_SECOND)
#define FLY_SPEED 2.5          // world-space distance a second
#define PAN_SPEED 1.3          // times the camera's height, a second
#define TURN_SPEED radians(90) // a second
#define TILT_SPEED radians(50)
#define ZOOM_SPEED 9.0 // wheel steps a second
#define FLATTEST_TILT radians(-15)
#define STEEPEST_TILT radians(-89)
#define MIN_FOV 1.0 // degrees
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

static double height_of(const PlanarCamera *planar) {
    return planar->camera->position.y - planar->ground_y;
}

static double max_height(const PlanarCamera *planar) {
    if (planar->is_bounded)
        return camera_bounds_furthest(planar->level, planar->camera) *
               sin(-lesser(planar->camera->tilt, FLATTEST_TILT));
    return greater(MAX_HEIGHT_DIAGONALS * vec3_length(bounds_size(&planar->level->world_bounds)),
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
static double ground_distance(const PlanarCamera *planar, Vec3 direction) {
    double height = height_of(planar);
    return (height > 0 ? height : CAMERA_MIN_HEIGHT) / -steepened(direction).y;
}

// The distance to the point that the camera orbits: the ground in the middle of the view, however
// flat the view, as long as that is within the scene.
static double pivot_distance(const PlanarCamera *planar, Vec3 forward) {
    const Bounds *whole = &planar->level->world_bounds;
    double exact = height_of(planar) / -forward.y;
    double furthest = vec3_length(vec3_sub(bounds_center(whole), planar->camera->position)) +
                      vec3_length(bounds_size(whole));
    bool meets_ground = forward.y < 0 && exact > 0 && exact < furthest;
    return meets_ground ? exact : ground_distance(planar, forward);
}

Vec3 planar_camera_focus(const PlanarCamera *planar) {
    const Camera *camera = planar->camera;
    Vec3 forward = camera_forward(camera);
    return vec3_along(camera->position, steepened(forward), ground_distance(planar, forward));
}

static double pan_speed(const PlanarCamera *planar) {
    return planar->mode == CAMERA_RTS
               ? PAN_SPEED * greater(fabs(height_of(planar)), CAMERA_MIN_HEIGHT)
               : FLY_SPEED;
}

double planar_camera_stride(const PlanarCamera *planar) {
    return pan_speed(planar) * TICK_SECONDS;
}

static void pan(const PlanarCamera *planar, CameraAxes axes, double seconds) {
    Camera *camera = planar->camera;
    Vec3 ahead = planar->mode == CAMERA_RTS
                     ? (Vec3){-sin(camera->heading), 0, -cos(camera->heading)}
                     : camera_forward(camera);
    Vec3 way = vec3_normalize(
        vec3_along(vec3_scale(ahead, axes.forward), camera_right(camera), axes.right));
    set_position(camera, vec3_along(camera->position, way, pan_speed(planar) * seconds));
}

static void look(Camera *camera, double turn, double tilt) {
    camera->heading = remainder(camera->heading + turn, 2 * PI);
    camera->tilt = limited(camera->tilt, camera->tilt + tilt, STEEPEST_TILT, -STEEPEST_TILT);
}

static void orbit(const PlanarCamera *planar, double turn, double tilt) {
    Camera *camera = planar->camera;
    Vec3 forward = camera_forward(camera);
    double distance = pivot_distance(planar, forward);
    Vec3 pivot = vec3_along(camera->position, forward, distance);
    // The flattest tilt that keeps the camera CAMERA_MIN_HEIGHT above the ground.
    double high_enough =
        -asin(clamp((planar->ground_y + CAMERA_MIN_HEIGHT - pivot.y) / distance, -1, 1));
    camera->heading = remainder(camera->heading + turn, 2 * PI);
    camera->tilt = limited(camera->tilt, camera->tilt + tilt, STEEPEST_TILT,
                           lesser(FLATTEST_TILT, high_enough));
    set_position(camera, vec3_along(pivot, camera_forward(camera), -distance));
}

bool camera_axes_are_idle(CameraAxes axes) {
    return !(axes.forward || axes.right || axes.turn_left || axes.tilt_up || axes.zoom_in);
}

void planar_camera_steer(const PlanarCamera *planar, CameraAxes axes, double share) {
    double seconds = share * TICK_SECONDS;
    if (axes.forward || axes.right)
        pan(planar, axes, seconds);
    if (!axes.turn_left && !axes.tilt_up)
        return;
    double turn = axes.turn_left * TURN_SPEED * seconds, tilt = axes.tilt_up * TILT_SPEED * seconds;
    if (planar->mode == CAMERA_RTS)
        orbit(planar, turn, tilt);
    else
        look(planar->camera, turn, tilt);
}

double camera_axes_zoom_steps(CameraAxes axes) {
    return axes.zoom_in * ZOOM_SPEED * TICK_SECONDS;
}

void planar_camera_zoom(const PlanarCamera *planar, double steps, Vec3 direction) {
    Camera *camera = planar->camera;
    double factor = pow(ZOOM_STEP, clamp(steps, -MAX_ZOOM_STEPS, MAX_ZOOM_STEPS));
    if (planar->mode == CAMERA_FLY) {
        camera->fov = limited(camera->fov, camera->fov * factor, MIN_FOV, MAX_FOV);
        return;
    }
    double height = height_of(planar);
    if (height > 0)
        factor = limited(height, height * factor, CAMERA_MIN_HEIGHT, max_height(planar)) / height;
    else
        factor = clamp(factor, MIN_BURIED_ZOOM, MAX_BURIED_ZOOM);
    double distance = ground_distance(planar, direction);
    set_position(camera,
                 vec3_along(camera->position, steepened(direction), distance * (1 - factor)));
}

// The horizontal offset from the camera to the ground under a pixel.
static Vec3 ground_offset(const PlanarCamera *planar, const View *view, Pixel at) {
    Vec3 direction = steepened(view_ray(view, at).direction);
    Vec3 offset = vec3_scale(direction, ground_distance(planar, direction));
    return (Vec3){offset.x, 0, offset.z};
}

void planar_camera_drag(const PlanarCamera *planar, const View *view, Pixel from, Pixel to) {
    Camera *camera = planar->camera;
    if (planar->mode == CAMERA_FLY) {
        double per_pixel = radians(camera->fov) / rect_height(view->region.rect);
        look(camera, (from.x - to.x) * per_pixel, (from.y - to.y) * per_pixel);
        return;
    }
    Vec3 shift = vec3_sub(ground_offset(planar, view, from), ground_offset(planar, view, to));
    set_position(camera, vec3_add(camera->position, shift));
}

void planar_camera_center_on(const PlanarCamera *planar, Vec3 point) {
    Camera *camera = planar->camera;
    Vec3 forward = camera_forward(camera), to_point = vec3_sub(point, camera->position);
    bool can_keep_height =
        planar->mode == CAMERA_RTS && forward.y < -LEVEL_VIEW_DESCENT && to_point.y < 0;
    double distance = can_keep_height ? to_point.y / forward.y : greater(vec3_length(to_point), 1);
    set_position(camera, vec3_along(point, forward, -distance));
}
