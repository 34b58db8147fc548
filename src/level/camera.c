#include "level/camera.h"

Camera camera_looking_at(Vec3 position, Vec3 target, double fov) {
    Vec3 way = vec3_sub(target, position);
    double horizontal = hypot(way.x, way.z);
    return (Camera){position, horizontal > 0 ? atan2(-way.x, -way.z) : 0, atan2(way.y, horizontal),
                    fov};
}

Camera camera_framing(const Bounds *bounds, double fov, double aspect, double tilt) {
    const double filled_share = 0.88;
    Camera camera = {.heading = radians(20), .tilt = tilt, .fov = fov};
    Vec3 forward = camera_forward(&camera), center = bounds_center(bounds);
    double slope = tan(radians(fov) / 2) * filled_share, distance = 0;
    // Back away until every corner is inside the frustum, and beyond the near plane.
    for (int i = 0; i < 8; i++) {
        Vec3 corner = vec3_sub(bounds_corner(bounds, i), center);
        double reach = greater(fabs(vec3_dot(corner, camera_right(&camera))) / aspect,
                               fabs(vec3_dot(corner, camera_up(&camera))));
        double depth = greater(reach / slope, 1.1 * CAMERA_NEAR);
        distance = greater(distance, depth - vec3_dot(corner, forward));
    }
    camera.position = vec3_along(center, forward, -distance);
    return camera;
}

Camera camera_lerp(const Camera *from, const Camera *to, double share) {
    return (Camera){vec3_mix(from->position, to->position, share),
                    from->heading + remainder(to->heading - from->heading, 2 * PI) * share,
                    from->tilt + (to->tilt - from->tilt) * share,
                    from->fov + (to->fov - from->fov) * share};
}

bool camera_equal(const Camera *a, const Camera *b) {
    return vec3_equal(a->position, b->position) && a->heading == b->heading && a->tilt == b->tilt &&
           a->fov == b->fov;
}

View view_from_camera(const Camera *camera, Region region) {
    double zoom = 1 / tan(radians(camera->fov) / 2);
    double aspect = (double)MAX(rect_width(region.rect), 1) / MAX(rect_height(region.rect), 1);
    Vec3 forward = camera_forward(camera);
    return (View){.region = region,
                  .eye = camera->position,
                  .x = {vec3_scale(camera_right(camera), zoom / aspect), 0},
                  .y = {vec3_scale(camera_up(camera), zoom), 0},
                  .z = {forward, -2 * CAMERA_NEAR},
                  .w = {forward, 0}};
}

Vec3 camera_forward(const Camera *camera) {
    double horizontal = cos(camera->tilt);
    return (Vec3){-sin(camera->heading) * horizontal, sin(camera->tilt),
                  -cos(camera->heading) * horizontal};
}

Vec3 camera_right(const Camera *camera) {
    return (Vec3){cos(camera->heading), 0, -sin(camera->heading)};
}

Vec3 camera_up(const Camera *camera) {
    return vec3_cross(camera_right(camera), camera_forward(camera));
}
