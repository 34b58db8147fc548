#include "level/sun.h"

Vec3 sun_direction(const Settings *settings) {
    const double *way = settings->light_direction;
    return vec3_normalize((Vec3){way[0], way[1], way[2]});
}

// All points are extruded past the same face of the world's box, so that a volume's far cap is
// flat. The face is the one that the light crosses the box to soonest.
Plane shadow_length(const Bounds *world, Vec3 sun) {
    const double way[3] = {sun.x, sun.y, sun.z};
    // The volume overshoots the face, by a factor and by a share of the distance across the box.
    const double slack = 1.05, margin_share = 0.02;
    double shortest = INFINITY;
    Plane length = {0};
    for (int axis = 0; axis < 3; axis++) {
        double across = (world->high[axis] - world->low[axis]) / fabs(way[axis]);
        if (way[axis] == 0 || !(across < shortest))
            continue;
        double slope = -slack / way[axis],
               exit = way[axis] < 0 ? world->low[axis] : world->high[axis];
        shortest = across;
        length = (Plane){{axis == 0 ? slope : 0, axis == 1 ? slope : 0, axis == 2 ? slope : 0},
                         margin_share * across - slope * exit};
    }
    return length;
}

Frustum frustum_with_casters(const View *view, const Bounds *world, Vec3 sun) {
    Plane length = shadow_length(world, sun);
    double longest = greater(plane_distance(length, vec3_from(world->low)),
                             plane_distance(length, vec3_from(world->high)));
    Frustum frustum = view_frustum(view, view->region.rect);
    for (int i = 0; i < frustum.count; i++)
        frustum.planes[i].offset += greater(vec3_dot(frustum.planes[i].normal, sun), 0) * longest;
    return frustum;
}
