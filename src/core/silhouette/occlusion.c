#include "core/silhouette/occlusion.h"

#include "core/pick/bvh_ray.h"
#include "core/pick/ray.h"

// Rays aim this far inside each extreme point. A tip that shows by less may cover no pixel's
// centre, and so have no ring.
#define INSET_PIXELS 1.0
// Rays stop this many pixel widths short, so that a neighbour that only touches does not occlude.
#define MIN_BLOCKER_GAP_PIXELS 3.0

typedef struct {
    const Occlusion *occlusion;
    // The unit being tested, and the entity that blocked the last ray, which is tried first.
    Slot unit, blocker;
} OcclusionSearch;

static bool is_blocked(OcclusionSearch *search, const Ray *ray) {
    const Picker *picker = search->occlusion->request->picker;
    const Scene *scene = picker->scene;
    if (search->blocker != NO_SLOT &&
        pick_ray_on_item(picker, search->blocker, ray).slot != NO_SLOT)
        return true;
    BvhRayTraversal traversal;
    bvh_ray_start(&traversal, &picker->bvh, ray, scene->transforms, sizeof(Transform));
    for (Slot slot; (slot = bvh_ray_next(&traversal, ray->length)) != BVH_NO_ITEM;) {
        if (slot != search->blocker && scene_is_seen(scene, slot) &&
            scene_unit_of(scene, slot) != search->unit &&
            search->occlusion->may_hide(search->occlusion->context, scene_unit_of(scene, slot)) &&
            pick_ray_on_item(picker, slot, ray).slot != NO_SLOT) {
            search->blocker = slot;
            return true;
        }
    }
    return false;
}

bool occlusion_hides(const Occlusion *occlusion, Slot slot, Pixel middle) {
    const Scene *scene = occlusion->request->picker->scene;
    const View *view = &occlusion->request->view;
    OcclusionSearch search = {occlusion, scene_unit_of(scene, slot), NO_SLOT};
    for (uint32_t i = 0; i < scene_mesh_of(scene, slot)->extremes.count; i++) {
        Vec3 point = scene_extreme_of(scene, slot, i);
        Pixel at;
        if (!view_project(view, point, &at))
            return false;
        double fraction =
            INSET_PIXELS / greater(hypot(middle.x - at.x, middle.y - at.y), INSET_PIXELS);
        Ray ray = view_ray(view, (Pixel){at.x + (middle.x - at.x) * fraction,
                                         at.y + (middle.y - at.y) * fraction});
        ray.length = vec3_dot(vec3_sub(point, ray.origin), ray.direction) -
                     MIN_BLOCKER_GAP_PIXELS * view_pixel_width(view, point);
        if (ray.length <= 0 || !is_blocked(&search, &ray))
            return false;
    }
    return true;
}
