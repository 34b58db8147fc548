#include "level/sun.h"

Vec3 sun_direction(const Settings *settings) {
    const double *way = settings->light_direction;
    return vec3_unit((Vec3){way[0], way[1], way[2]});
}

double shadow_length(const Bounds *caster, const Bounds *world, Vec3 sun) {
    const double way[3] = {sun.x, sun.y, sun.z};
    double length = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        double room = way[axis] < 0 ? caster->high[axis] - world->low[axis]
                                    : world->high[axis] - caster->low[axis];
        if (way[axis] != 0)
            length = lesser(length, room / fabs(way[axis]));
    }
    return 1.05 * length + 0.01 * vec3_length(bounds_size(caster));
}

Frustum frustum_with_casters(const View *view, const Bounds *world, Vec3 sun) {
    Frustum frustum = view_frustum(view, view->region.rect);
    for (int i = 0; i < frustum.count; i++)
        frustum.planes[i].offset +=
            greater(vec3_dot(frustum.planes[i].normal, sun), 0) * shadow_length(world, world, sun);
    return frustum;
}
