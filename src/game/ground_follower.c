#include "game/ground_follower.h"

#include "core/pick/ray.h"
#include "game/camera_bounds.h"

// At a cliff a tick's move is cut short, so that the eye climbs or drops by at most this many
// strides.
#define MAX_CLIMB 3.0

static CameraBounds bounds_of(const GroundFollower *follower) {
    return (CameraBounds){.level = follower->level, .picker = follower->picker};
}

static PlanarCamera planar_over(const GroundFollower *follower, Camera *camera, double ground_y) {
    return (PlanarCamera){camera, CAMERA_RTS, follower->level, ground_y, follower->is_bounded};
}

static Vec3 focus_over(const GroundFollower *follower, Camera camera, double ground_y) {
    return planar_camera_focus((PlanarCamera[]){planar_over(follower, &camera, ground_y)});
}

static Vec3 focus_of(const GroundFollower *follower, const FollowerState *state) {
    return focus_over(follower, state->unlifted, state->ground_y);
}

static double ground_under(const GroundFollower *follower, Vec3 point) {
    return level_height_at(follower->level, point.x, point.z);
}

// The height at which a ray meets the hills; `otherwise` if it misses, or meets them above the eye.
static double ground_along(const GroundFollower *follower, Vec3 eye, Vec3 direction,
                           double otherwise) {
    Hit hit =
        pick_ray_on(follower->picker, follower->level->floor, &(Ray){eye, direction, INFINITY});
    double y = hit.slot == NO_SLOT ? INFINITY : eye.y + direction.y * hit.distance;
    return y < eye.y - CAMERA_MIN_HEIGHT / 2 ? y : otherwise;
}

// Past the map's edge, the ground is taken to go on at the edge's height.
static double ground_in_view(const GroundFollower *follower, Camera camera) {
    Vec3 eye = camera.position;
    double highest = eye.y - CAMERA_MIN_HEIGHT / 2,
           below = lesser(ground_under(follower, eye), highest);
    Vec3 focus = focus_over(follower, camera, below);
    double ahead = ground_under(follower, focus);
    return ground_along(follower, eye, vec3_normalize(vec3_sub(focus, eye)),
                        ahead < highest ? ahead : below);
}

static double depth_inside(const GroundFollower *follower, Vec3 eye) {
    return follower->is_bounded
               ? camera_bounds_penetration((CameraBounds[]){bounds_of(follower)}, eye)
               : 0;
}

static FollowerState current_state(const GroundFollower *follower) {
    Camera camera = *follower->camera;
    if (camera_equal(&camera, &follower->state->shown))
        return *follower->state;
    return (FollowerState){camera, camera, ground_in_view(follower, camera),
                           depth_inside(follower, camera.position)};
}

static void keep_state(const GroundFollower *follower, FollowerState state) {
    *follower->state = state;
    *follower->camera = state.shown;
}

// How far the focus is above the ground. A scene, a script or centring on a slope can leave it
// there.
static double hover_of(const GroundFollower *follower, const FollowerState *state) {
    return state->ground_y - ground_under(follower, focus_of(follower, state));
}

static double level_distance(Vec3 a, Vec3 b) {
    return hypot(a.x - b.x, a.z - b.z);
}

static void set_ground(FollowerState *state, double ground_y) {
    state->unlifted.position.y += ground_y - state->ground_y;
    state->ground_y = ground_y;
}

// Sets `shown`: the eye raised over whatever it is in, and tilted to keep the focus in the middle.
static void lift(const GroundFollower *follower, FollowerState *state) {
    Vec3 old = state->shown.position, eye = state->unlifted.position;
    state->shown = state->unlifted;
    if (!follower->is_bounded)
        return;
    double depth = depth_inside(follower, eye);
    state->slack = clamp(state->slack - level_distance(old, eye), 0, depth);
    // Slack was for the thing that the eye began in, and never lets it into a hill.
    double clearance = lesser(old.y - ground_under(follower, old), CAMERA_MIN_HEIGHT / 2);
    double rise = greater(depth - state->slack, ground_under(follower, eye) + clearance - eye.y);
    double height = eye.y - state->ground_y, away = level_distance(eye, focus_of(follower, state));
    state->shown.position.y += rise;
    state->shown.tilt -= atan2(height + rise, away) - atan2(height, away);
}

// Ends a move whose focus was at `start`: brings the focus back over the map, `hover` above its
// ground.
static void settle(const GroundFollower *follower, FollowerState *state, Vec3 start, double hover) {
    if (follower->is_bounded)
        state->unlifted.position =
            vec3_add(state->unlifted.position,
                     camera_bounds_way_back(follower->level, start, focus_of(follower, state)));
    set_ground(state, ground_under(follower, focus_of(follower, state)) + hover);
    lift(follower, state);
}

// The same after a pan, over which any hover dies away.
static void settle_pan(const GroundFollower *follower, FollowerState *state,
                       const FollowerState *old) {
    Vec3 start = focus_of(follower, old);
    double hover = hover_of(follower, old),
           travel = level_distance(start, focus_of(follower, state));
    settle(follower, state, start, hover - clamp(hover, -travel, travel));
}

// Sets *state to the result of a share of one tick's move. Returns whether that climbs gently
// enough.
static bool try_share(const GroundFollower *follower, const FollowerState *old, CameraAxes axes,
                      double share, FollowerState *state) {
    *state = *old;
    PlanarCamera planar = planar_over(follower, &state->unlifted, state->ground_y);
    double allowed = MAX_CLIMB * planar_camera_stride(&planar);
    planar_camera_steer(&planar, axes, share);
    if (axes.zoom_in)
        planar_camera_zoom(&planar, share * camera_axes_zoom_steps(axes),
                           camera_forward(&state->unlifted));
    allowed += fabs(state->unlifted.position.y - old->unlifted.position.y);
    settle_pan(follower, state, old);
    return fabs(state->shown.position.y - old->shown.position.y) <= allowed;
}

void ground_follower_tick(const GroundFollower *follower, CameraAxes axes) {
    enum { HALVINGS = 10 };
    FollowerState old = current_state(follower), state;
    if (!try_share(follower, &old, axes, 1, &state)) {
        // The least share is made even if it is too steep, or a sheer step would trap the camera.
        double share = ldexp(1, -HALVINGS);
        for (int i = 1; i <= HALVINGS; i++)
            if (try_share(follower, &old, axes, share + ldexp(1, -i), &state))
                share += ldexp(1, -i);
        try_share(follower, &old, axes, share, &state);
    }
    keep_state(follower, state);
}

// Zooms about the ground along `direction`, which stays where it is on the screen.
static void zoom_towards(const GroundFollower *follower, FollowerState *state, double steps,
                         Vec3 direction) {
    Camera *camera = &state->unlifted;
    Vec3 old = camera->position;
    double aimed_y = ground_along(follower, old, direction, state->ground_y);
    planar_camera_zoom((PlanarCamera[]){planar_over(follower, camera, aimed_y)}, steps, direction);
    if (steps > 0 && follower->is_bounded)
        camera_bounds_stop_short((CameraBounds[]){bounds_of(follower)}, camera, old);
    // From inside a hill behind it the camera sees no ground, so the old focus is scaled instead.
    double factor = (camera->position.y - aimed_y) / (old.y - aimed_y);
    state->ground_y = camera->position.y > ground_under(follower, camera->position)
                          ? ground_in_view(follower, *camera)
                          : aimed_y + (state->ground_y - aimed_y) * factor;
}

void ground_follower_zoom(const GroundFollower *follower, double steps, Vec3 direction) {
    FollowerState state = current_state(follower);
    Vec3 start = focus_of(follower, &state);
    if (camera_equal(&state.shown, &state.unlifted))
        zoom_towards(follower, &state, steps, direction);
    else
        planar_camera_zoom((PlanarCamera[]){planar_over(follower, &state.unlifted, state.ground_y)},
                           steps, camera_forward(&state.unlifted));
    settle(follower, &state, start, hover_of(follower, &state));
    keep_state(follower, state);
}

void ground_follower_drag(const GroundFollower *follower, const View *view, Pixel from, Pixel to) {
    FollowerState old = current_state(follower), state = old;
    Camera moved = old.shown;
    double grabbed_y =
        ground_along(follower, moved.position, view_ray(view, from).direction, old.ground_y);
    planar_camera_drag((PlanarCamera[]){planar_over(follower, &moved, grabbed_y)}, view, from, to);
    state.unlifted.position =
        vec3_add(state.unlifted.position, vec3_sub(moved.position, old.shown.position));
    settle_pan(follower, &state, &old);
    keep_state(follower, state);
}

void ground_follower_center_on(const GroundFollower *follower, Vec3 point) {
    FollowerState state = current_state(follower);
    Vec3 start = focus_of(follower, &state);
    set_ground(&state, ground_under(follower, point));
    planar_camera_center_on(
        (PlanarCamera[]){planar_over(follower, &state.unlifted, state.ground_y)}, point);
    settle(follower, &state, start, hover_of(follower, &state));
    keep_state(follower, state);
}
