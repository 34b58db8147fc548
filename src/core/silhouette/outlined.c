#include "core/silhouette/outlined.h"

#include "core/base/bits.h"
#include "core/scene/hierarchy.h"

// Frustum culling with a sphere around the entity's origin, which is loose but takes only a few
// nanoseconds. The frustum's planes must be normalised.
static bool may_show(const Scene *scene, Slot slot, double radius, Hull hull,
                     const Frustum *frustum) {
    const Transform *transform = &scene->transforms[slot];
    radius *= sqrtf(transform_stretch_squared(transform));
    radius = radius * (2 * hull.scale - 1) + 3 * hull.margin;
    for (int i = 0; i < frustum->count; i++)
        if (plane_distance(frustum->planes[i], transform_position(transform)) < -radius)
            return false;
    return true;
}

// Lists an entity, or an assembly's members. An assembly that is out of view is not even placed.
static bool gather_item(SlotList *gathered, const Scene *scene, Slot item, Hull hull,
                        const Frustum *frustum) {
    const Entity *entity = &scene->entities[item];
    if (entity->is_attached || !scene_is_seen(scene, item) ||
        (entity->is_assembly &&
         !may_show(scene, item, bounds_radius(&scene->assembly_bounds[item]), hull, frustum)))
        return true;
    assembly_place(scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(scene, item, slot))
        if (scene_is_seen(scene, slot) &&
            may_show(scene, slot, scene_radius_of(scene, slot), hull, frustum) &&
            !ARRAY_PUSH(gathered, slot))
            return false;
    return true;
}

static bool grow_listed_bits(OutlinedEntities *outlined, size_t count) {
    if (!ARRAY_RESERVE(&outlined->listed, bits_words(count)))
        return false;
    while (outlined->listed.count < bits_words(count))
        outlined->listed.items[outlined->listed.count++] = 0;
    return true;
}

bool outlined_gather(OutlinedEntities *outlined, const OutlineRequest *request) {
    const Scene *scene = request->picker->scene;
    outlined->slots.count = 0;
    if (!grow_listed_bits(outlined, scene->count))
        return false;
    View grown = view_grown(&request->view,
                            outline_reach(&request->settings, request->pixels_per_point) + 1);
    Frustum frustum = view_frustum(&grown, grown.region.rect);
    for (int i = 0; i < frustum.count; i++) {
        Plane plane = frustum.planes[i];
        frustum.planes[i] = plane_blend(plane, 1 / vec3_length(plane.normal), plane, 0);
    }
    for (size_t i = 0; i < request->unit_count; i++) {
        Slot unit = request->units[i];
        ASSERT(unit < scene->count);
        for (Slot slot = bits_has(outlined->listed.items, unit) ? NO_SLOT : unit; slot != NO_SLOT;
             slot = hierarchy_next(scene, unit, slot))
            if (!gather_item(&outlined->slots, scene, slot, hull_of(&request->settings), &frustum))
                return false;
        bits_add(outlined->listed.items, unit);
    }
    return true;
}

void outlined_unlist(OutlinedEntities *outlined, const OutlineRequest *request) {
    for (size_t i = 0; i < request->unit_count; i++)
        if (request->units[i] / 64 < outlined->listed.count)
            bits_remove(outlined->listed.items, request->units[i]);
}

void outlined_free(OutlinedEntities *outlined) {
    ARRAY_FREE(&outlined->slots);
    ARRAY_FREE(&outlined->listed);
}
