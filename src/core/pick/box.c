#include "core/pick/box.h"

#include "core/base/assertion.h"
#include "core/pick/bvh_frustum.h"
#include "core/scene/hierarchy.h"
#include "core/scene/sprite.h"

typedef struct {
    const Picker *picker;
    const View *view;
    Frustum frustum;
    bool within_shape; // the box is wholly inside the view's shape, so the frustum alone decides
} BoxQuery;

static bool shows_in_shape(const View *view, const Transform *transform, const Polygon *polygon) {
    Pixel corners[POLYGON_MAX_CORNERS];
    for (int i = 0; i < polygon->count; i++)
        corners[i] = view_pixel_of(view, transform_point(transform, polygon->corners[i]));
    return region_touches(&view->region, corners, polygon->count);
}

static bool triangle_touches(const BoxQuery *query, const Transform *transform,
                             const Triangle *triangle, const Frustum *local) {
    Polygon inside;
    return triangle_clip(triangle, local, &inside) &&
           (query->within_shape || shows_in_shape(query->view, transform, &inside));
}

static bool frustum_meets_bounds(const void *query, const Bounds *bounds) {
    const Frustum *frustum = query;
    for (int i = 0; i < frustum->count; i++) {
        Vec3 normal = frustum->planes[i].normal;
        int inmost = (normal.x > 0) | (normal.y > 0) << 1 | (normal.z > 0) << 2;
        if (plane_distance(frustum->planes[i], bounds_corner(bounds, inmost)) < 0)
            return false;
    }
    return true;
}

static bool posed_entity_touches_box(const BoxQuery *query, Slot slot, const SkinBvh *bvh,
                                     const Frustum *local) {
    const Scene *scene = query->picker->scene;
    if (!frustum_meets_bounds(local, &scene->pose_bounds[slot]))
        return false;
    SkinTraversal traversal;
    skin_traversal_start(&traversal, bvh, scene_mesh_of(scene, slot), scene_pose_of(scene, slot));
    traversal.accepts = frustum_meets_bounds;
    traversal.query = local;
    Triangle triangle;
    for (uint32_t index = 0; skin_traversal_next(&traversal, &index, &triangle);)
        if (triangle_touches(query, &scene->transforms[slot], &triangle, local))
            return true;
    return false;
}

// A sprite's clear texels are not part of it, where a mesh's cut-outs count.
static bool sprite_touches_box(const Mesh *sprite, const Frustum *local) {
    Polygon quad = {.count = (int)sprite->vertex_count};
    for (int i = 0; i < quad.count; i++)
        quad.corners[i] = vec3_from(sprite->vertices[i].position);
    return sprite->triangle_count && polygon_clip(&quad, local) &&
           sprite_touches_polygon(sprite, quad.corners, quad.count);
}

// `crossed` has a bit for each plane that the entity's bounds straddle. Only those need testing.
static bool entity_touches_box(const BoxQuery *query, Slot slot, unsigned crossed) {
    const Scene *scene = query->picker->scene;
    const Transform *transform = &scene->transforms[slot];
    const MeshBvh *mesh = &query->picker->meshes.items[scene->entities[slot].mesh];
    Frustum local;
    for (local.count = 0; crossed; crossed &= crossed - 1)
        local.planes[local.count++] =
            transform_plane_to_local(transform, query->frustum.planes[lowest_bit(crossed)]);

    if (scene->entities[slot].posed)
        return posed_entity_touches_box(query, slot, &mesh->skin, &local);
    if (scene_mesh_of(scene, slot)->is_sprite)
        return sprite_touches_box(scene_mesh_of(scene, slot), &local);

    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &mesh->bvh, &local);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);) {
        if (!span.crossed && query->within_shape)
            return true;
        for (uint32_t i = 0; i < span.count; i++)
            if (triangle_touches(query, transform, &mesh->triangles[span.items[i]], &local))
                return true;
    }
    return false;
}

static bool item_touches_box(const BoxQuery *query, Slot item, unsigned crossed) {
    const Scene *scene = query->picker->scene;
    assembly_place(scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(scene, item, slot))
        if (scene_is_seen(scene, slot) && entity_touches_box(query, slot, crossed))
            return true;
    return false;
}

// Returns whether an entity that is wholly inside the box can be accepted from its own flags alone.
// That is so when there is no hierarchy, no filter and no mesh without triangles.
static bool flags_suffice(const Picker *picker) {
    const Scene *scene = picker->scene;
    const PickFilter *filter = &picker->filter;
    bool is_filtered = filter->absent_layers || filter->blocking_layers || filter->ignored;
    bool suffice = !scene->hierarchy && !is_filtered;
    for (size_t i = 0; suffice && i < scene->meshes.count; i++) {
        const Mesh *mesh = scene->meshes.items[i];
        suffice = !mesh || mesh->triangle_count || mesh->heightmap;
    }
    return suffice;
}

// The fast path for large boxes. The caller has reserved room in `found`.
static void append_by_flags(const Scene *scene, const BvhSpan *span, SlotList *found) {
    ASSERT(found->count + span->count <= found->capacity);
    const Entity *entities = scene->entities;
    const uint32_t *items = span->items, slot_count = scene->count;
    Slot *next = found->items + found->count;
    for (uint32_t i = 0, count = span->count; i < count; i++) {
        Slot slot = items[i];
        if (slot < slot_count && entities[slot].selectable && !entities[slot].unseen &&
            entities[slot].layers)
            *next++ = slot;
    }
    found->count = (size_t)(next - found->items);
}

// Appends the entities themselves, and not their units.
static bool pick_box_parts(const Picker *picker, const View *view, Rect box, SlotList *found) {
    ASSERT(picker_is_current(picker));
    box = rect_intersection(box, view->region.rect);
    if (rect_is_empty(box))
        return true;
    BoxQuery query = {picker, view, view_frustum(view, box), region_has_rect(&view->region, box)};
    bool only_flags_matter = flags_suffice(picker);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &picker->bvh, &query.frustum);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);) {
        if (!ARRAY_RESERVE(found, found->count + span.count))
            return false;
        bool certain = !span.crossed && query.within_shape;
        if (certain && only_flags_matter) {
            append_by_flags(picker->scene, &span, found);
            continue;
        }
        for (uint32_t i = 0; i < span.count; i++) {
            Slot slot = span.items[i];
            if (!picker_can_select_item(picker, slot))
                continue;
            bool touches = (certain && scene_mesh_of(picker->scene, slot)->triangle_count) ||
                           item_touches_box(&query, slot, span.crossed);
            if (touches)
                found->items[found->count++] = slot;
        }
    }
    return true;
}

bool pick_box_through(const Picker *picker, const View *view, Rect box, SlotList *found) {
    size_t first = found->count;
    bool is_complete = pick_box_parts(picker, view, box, found);
    hierarchy_resolve_units(picker->scene, found, first);
    return is_complete;
}

bool pick_box_may_touch(const Picker *picker, const View *view, Rect box) {
    ASSERT(picker_is_current(picker));
    Frustum frustum = view_frustum(view, box);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &picker->bvh, &frustum);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);)
        for (uint32_t i = 0; i < span.count; i++)
            if (picker_can_select_item(picker, span.items[i]))
                return true;
    return false;
}
