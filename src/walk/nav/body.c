#include "walk/nav/body.h"

// A flat mesh is given this much size, so that nothing divides by zero.
#define MIN_EXTENT 1e-4f
// If less than this of an entity's Z axis is horizontal, the entity has no heading of its own.
#define MIN_HEADING_LENGTH 1e-20

// An orthonormal frame at `foot`, with Y along the body's `up`. Z is right over `ahead` if the body
// keeps its heading, and otherwise as near to that as can be.
static Transform frame_of(const Body *body, Vec3 foot) {
    Vec3 ahead = body->ahead, up = body->up;
    if (body->keeps_heading)
        ahead.y = -vec3_dot(ahead, up) / up.y;
    Vec3 side = vec3_normalize(vec3_cross(up, ahead)), front = vec3_cross(side, up);
    return (Transform){{{(float)side.x, (float)up.x, (float)front.x, (float)foot.x},
                        {(float)side.y, (float)up.y, (float)front.y, (float)foot.y},
                        {(float)side.z, (float)up.z, (float)front.z, (float)foot.z}}};
}

static void measure_footprint(Body *body, const Bounds *bounds) {
    for (int i = 0, axis = 0; i < 2; i++, axis += 2) {
        body->half[i] = MAX((bounds->high[axis] - bounds->low[axis]) / 2, MIN_EXTENT);
        body->center[i] = (bounds->high[axis] + bounds->low[axis]) / 2;
        // A body whose origin is far off centre turns about its centre instead.
        if (fabsf(body->center[i]) > body->half[i] / 2) {
            body->upright.rows[axis][3] = -body->center[i];
            body->center[i] = 0;
        }
    }
    body->half_width = body->half[0] + fabsf(body->center[0]);
    body->turn_radius =
        (float)vec3_length((Vec3){body->half_width, 0, body->half[1] + fabsf(body->center[1])});
}

Body body_measure(const Level *level, Slot slot) {
    const Transform *transform = &level->scene.transforms[slot];
    Vec3 ahead = horizontal_offset((Vec3){0, 0, 0}, transform_column(transform, 2));
    Body body = {.ahead = vec3_length(ahead) > MIN_HEADING_LENGTH ? vec3_normalize(ahead)
                                                                  : (Vec3){0, 0, 1},
                 .up = {0, 1, 0},
                 .is_measured = true};
    for (int column = 0; column < 3; column++) {
        Vec3 direction = transform_column(transform, column);
        body.upright.rows[0][column] = (float)vec3_dot(direction, side_of(body.ahead));
        body.upright.rows[1][column] = (float)direction.y;
        body.upright.rows[2][column] = (float)vec3_dot(direction, body.ahead);
    }
    IdleShape standing = animator_idle_shape(level->animator, &level->scene, slot);
    Bounds bounds = transform_bounds(&body.upright, &standing.bounds);
    double lowest = mesh_lowest(standing.mesh, &body.upright);
    body.upright.rows[1][3] = (float)-lowest;
    body.height = MAX((float)(bounds.high[1] - lowest), MIN_EXTENT);
    body.leans = !standing.is_rigged;
    measure_footprint(&body, &bounds);
    return body;
}

Vec3 body_foot(const Body *body, const Transform *transform) {
    Transform frame = frame_of(body, (Vec3){0, 0, 0});
    return vec3_sub(transform_position(transform),
                    transform_direction(&frame, transform_position(&body->upright)));
}

Transform body_transform(const Body *body, Vec3 foot) {
    Transform frame = frame_of(body, foot);
    return transform_product(&frame, &body->upright);
}
