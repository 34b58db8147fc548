#include "core/overlay/screen_map.h"

#include <float.h>

ScreenMap screen_map_make(const View *view, int guard) {
    ScreenMap map = {.view = view_grown(view, guard),
                     .is_perspective = view_is_perspective(view),
                     .magnification = view_magnification(view)};
    Rect *frame = &map.view.region.rect;
    *frame = rect_moved(*frame, -frame->left, -frame->top);
    double half_width = frame->right * (SUBPIXELS / 2.0),
           half_height = frame->bottom * (SUBPIXELS / 2.0);
    map.w = view->w;
    map.x = plane_blend(map.view.x, half_width, map.w, half_width - SUBPIXELS / 2.0);
    map.y = plane_blend(map.view.y, -half_height, map.w, half_height - SUBPIXELS / 2.0);
    map.from_near = plane_blend(view->z, 1, view->w, 1);
    if (map.is_perspective)
        map.closeness_base = 1;
    else
        map.closeness_slope = -map.w.offset / vec3_length(map.from_near.normal);
    return map;
}

float screen_map_closeness(const ScreenMap *map, Vec3 point) {
    Vec3 offset = vec3_sub(point, map->view.eye);
    return (float)((map->closeness_base +
                    map->closeness_slope * plane_distance(map->from_near, offset)) /
                   plane_distance(map->w, offset));
}

// Returns the eye-relative plane whose distance is w in perspective, and otherwise minus closeness.
static Plane depth_plane(const ScreenMap *map) {
    return map->is_perspective
               ? map->w
               : plane_blend(map->from_near, -map->closeness_slope / map->w.offset, map->w, 0);
}

ClosenessRange screen_map_range(const ScreenMap *map, const Transform *transform,
                                const Bounds *box) {
    Plane plane = depth_plane(map);
    plane.offset -= vec3_dot(plane.normal, map->view.eye);
    plane = transform_plane_to_local(transform, plane);
    double middle = plane_distance(plane, bounds_center(box)),
           reach = vec3_dot(vec3_abs(plane.normal), bounds_size(box)) / 2;
    if (!map->is_perspective)
        return (ClosenessRange){(float)(-middle - reach), (float)(reach - middle)};
    return (ClosenessRange){(float)(1 / greater(middle + reach, FLT_MIN)),
                            (float)(1 / greater(middle - reach, FLT_MIN))};
}

Plane screen_map_plane_at(const ScreenMap *map, float closeness) {
    Plane plane = depth_plane(map);
    double depth = map->is_perspective ? 1.0 / closeness : -closeness;
    return (Plane){vec3_scale(plane.normal, -1),
                   depth - plane.offset + vec3_dot(plane.normal, map->view.eye)};
}

float screen_map_lead(const ScreenMap *map, float a, float b) {
    // In perspective this is close to the logarithm of their ratio, which is what OpenGL's rings
    // use.
    double difference = map->is_perspective ? 2.0 * (a - b) / (a + b) : (a - b) / map->w.offset;
    return (float)(map->magnification * difference);
}
