#include "core/pick/triangle.h"

#include "core/base/assertion.h"

#include <string.h>

static void clip_to_plane(Polygon *polygon, Plane plane) {
    ASSERT(polygon->count > 0 && polygon->count <= POLYGON_MAX_CORNERS);
    Vec3 kept[POLYGON_MAX_CORNERS + 1];
    int count = 0;
    Vec3 from = polygon->corners[polygon->count - 1];
    double from_distance = plane_distance(plane, from);
    for (int i = 0; i < polygon->count && count < POLYGON_MAX_CORNERS; i++) {
        Vec3 to = polygon->corners[i];
        double to_distance = plane_distance(plane, to);
        if ((from_distance < 0) != (to_distance < 0))
            kept[count++] = vec3_mix(from, to, from_distance / (from_distance - to_distance));
        if (to_distance >= 0)
            kept[count++] = to;
        from = to;
        from_distance = to_distance;
    }
    polygon->count = MIN(count, POLYGON_MAX_CORNERS);
    memcpy(polygon->corners, kept, (size_t)polygon->count * sizeof *kept);
}

bool polygon_clip(Polygon *polygon, const Frustum *frustum) {
    for (int i = 0; i < frustum->count && polygon->count; i++)
        clip_to_plane(polygon, frustum->planes[i]);
    return polygon->count > 0;
}

bool triangle_clip(const Triangle *triangle, const Frustum *frustum, Polygon *inside) {
    inside->count = 3;
    for (int i = 0; i < 3; i++)
        inside->corners[i] = vec3_from(triangle->corners[i]);
    return polygon_clip(inside, frustum);
}
