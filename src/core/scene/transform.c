#include "core/scene/transform.h"

Transform transform_product(const Transform *outer, const Transform *inner) {
    Transform product;
    for (int row = 0; row < 3; row++) {
        Vec3 across = vec3_from(outer->rows[row]);
        for (int column = 0; column < 4; column++)
            product.rows[row][column] = (float)(vec3_dot(across, transform_column(inner, column)) +
                                                (column == 3 ? outer->rows[row][3] : 0));
    }
    return product;
}

Transform transform_inverse(const Transform *transform) {
    Transform inverse = {{{0}}};
    double determinant = transform_determinant(transform);
    for (int row = 0; determinant != 0 && row < 3; row++) {
        Vec3 across = vec3_scale(vec3_cross(transform_column(transform, (row + 1) % 3),
                                            transform_column(transform, (row + 2) % 3)),
                                 1 / determinant);
        vec3_store(across, inverse.rows[row]);
        inverse.rows[row][3] = (float)-vec3_dot(across, transform_position(transform));
    }
    return inverse;
}

Vec3 transform_normal(const Transform *transform, Vec3 normal) {
    Vec3 x = transform_column(transform, 0), y = transform_column(transform, 1),
         z = transform_column(transform, 2);
    Vec3 yz = vec3_cross(y, z), turned = vec3_scale(yz, normal.x);
    turned = vec3_along(vec3_along(turned, vec3_cross(z, x), normal.y), vec3_cross(x, y), normal.z);
    return vec3_normalize(vec3_scale(turned, vec3_dot(x, yz) < 0 ? -1 : 1));
}

Transform transform_turned(const Transform *transform, double angle) {
    double sine = sin(angle), cosine = cos(angle);
    Transform turned = *transform;
    for (int column = 0; column < 3; column++) {
        Vec3 axis = transform_column(transform, column);
        turned.rows[0][column] = (float)(cosine * axis.x + sine * axis.z);
        turned.rows[2][column] = (float)(cosine * axis.z - sine * axis.x);
    }
    return turned;
}

Bounds transform_bounds(const Transform *transform, const Bounds *local) {
    const double float_rounding = 0x1p-22;
    Vec3 center = bounds_center(local), half = vec3_scale(bounds_size(local), 0.5);
    Bounds bounds;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        Vec3 row = vec3_from(transform->rows[axis]);
        double middle = vec3_dot(row, center) + transform->rows[axis][3];
        double extent = vec3_dot(vec3_abs(row), half);
        extent += (fabs(middle) + extent) * float_rounding;
        bounds.low[axis] = (float)(middle - extent);
        bounds.high[axis] = (float)(middle + extent);
    }
    return bounds;
}

Ray transform_ray_to_local(const Transform *transform, const Ray *ray) {
    Vec3 x = transform_column(transform, 0), y = transform_column(transform, 1),
         z = transform_column(transform, 2);
    Vec3 yz = vec3_cross(y, z), zx = vec3_cross(z, x), xy = vec3_cross(x, y);
    double inverse = 1 / vec3_dot(x, yz);
    Vec3 from = vec3_sub(ray->origin, transform_position(transform)), direction = ray->direction;
    return (Ray){
        vec3_scale((Vec3){vec3_dot(yz, from), vec3_dot(zx, from), vec3_dot(xy, from)}, inverse),
        vec3_scale(
            (Vec3){vec3_dot(yz, direction), vec3_dot(zx, direction), vec3_dot(xy, direction)},
            inverse),
        ray->length};
}

Plane transform_plane_to_local(const Transform *transform, Plane plane) {
    return (Plane){{vec3_dot(plane.normal, transform_column(transform, 0)),
                    vec3_dot(plane.normal, transform_column(transform, 1)),
                    vec3_dot(plane.normal, transform_column(transform, 2))},
                   plane_distance(plane, transform_position(transform))};
}
