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
    Rect box;
    LassoSight sight; // from world space; its `lasso` is NULL for a plain box
} BoxQuery;

// In BvhSpan.crossed, after the frustum's planes: the span may straddle the lasso's path.
enum { CROSSES_LASSO = 1 << 6 };

// The query in one entity's space, less the limits that the entity is known to be within.
typedef struct {
    Frustum frustum;
    LassoSight sight;
    bool *is_enclosed; // if not NULL, it is set once a part of the entity is found wholly inside
                       // the lasso
} LocalQuery;

// As bvh_frustum_next, but with a lasso it leaves out what is not enclosed. `picker` is NULL unless
// the items are entities; scenery is then passed over before the dearer test.
static bool next_span(BvhFrustumTraversal *traversal, const LassoSight *sight, const Picker *picker,
                      BvhSpan *span) {
    while (bvh_frustum_next(traversal, span)) {
        if (picker && span->count == 1 && !picker_can_select_item(picker, span->items[0]))
            continue;
        Enclosure enclosure = ENCLOSES_ALL;
        if (sight->lasso) // a lone triangle is as quickly tested as its bounds
            enclosure = !picker && span->count == 1
                            ? ENCLOSES_PART
                            : lasso_enclosure_of_bounds(sight, &span->bounds);
        if (enclosure == ENCLOSES_NONE ||
            (enclosure == ENCLOSES_PART && bvh_frustum_split_last(traversal)))
            continue;
        span->crossed |= enclosure == ENCLOSES_PART ? CROSSES_LASSO : 0;
        return true;
    }
    return false;
}

static bool shows_in_lasso(const LassoSight *sight, const Polygon *polygon) {
    Pixel corners[POLYGON_MAX_CORNERS] = {{0, 0}};
    for (int i = 0; i < polygon->count; i++)
        corners[i] = lasso_pixel_of(sight, polygon->corners[i]);
    return lasso_touches(sight->lasso, corners, polygon->count);
}

static bool shows_in_shape(const View *view, const Transform *transform, const Polygon *polygon) {
    Pixel corners[POLYGON_MAX_CORNERS];
    for (int i = 0; i < polygon->count; i++)
        corners[i] = view_pixel_of(view, transform_point(transform, polygon->corners[i]));
    return region_touches(&view->region, corners, polygon->count);
}

static bool triangle_touches(const BoxQuery *query, const Transform *transform,
                             const Triangle *triangle, const LocalQuery *local) {
    Polygon inside;
    return triangle_clip(triangle, &local->frustum, &inside) &&
           (query->within_shape || shows_in_shape(query->view, transform, &inside)) &&
           (!local->sight.lasso || shows_in_lasso(&local->sight, &inside));
}

static bool may_meet_bounds(const void *query, const Bounds *bounds) {
    const LocalQuery *local = query;
    const Frustum *frustum = &local->frustum;
    for (int i = 0; i < frustum->count; i++) {
        Vec3 normal = frustum->planes[i].normal;
        int inmost = (normal.x > 0) | (normal.y > 0) << 1 | (normal.z > 0) << 2;
        if (plane_distance(frustum->planes[i], bounds_corner(bounds, inmost)) < 0)
            return false;
    }
    if (!local->sight.lasso)
        return true;
    Enclosure enclosure = lasso_enclosure_of_bounds(&local->sight, bounds);
    if (local->is_enclosed)
        *local->is_enclosed |= enclosure == ENCLOSES_ALL && !bounds_is_empty(bounds);
    return enclosure != ENCLOSES_NONE && !(local->is_enclosed && *local->is_enclosed);
}

static bool posed_entity_touches_box(const BoxQuery *query, Slot slot, const SkinBvh *bvh,
                                     LocalQuery local) {
    const Scene *scene = query->picker->scene;
    bool is_enclosed = false;
    if (!may_meet_bounds(&local, &scene->pose_bounds[slot]))
        return false;
    local.is_enclosed = !local.frustum.count && query->within_shape ? &is_enclosed : NULL;
    SkinTraversal traversal;
    skin_traversal_start(&traversal, bvh, scene_mesh_of(scene, slot), scene_pose_of(scene, slot));
    traversal.accepts = may_meet_bounds;
    traversal.query = &local;
    Triangle triangle;
    for (uint32_t index = 0; skin_traversal_next(&traversal, &index, &triangle);)
        if (triangle_touches(query, &scene->transforms[slot], &triangle, &local))
            return true;
    return is_enclosed;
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
    LocalQuery local;
    local.is_enclosed = NULL;
    local.sight = crossed & CROSSES_LASSO ? lasso_sight_from_local(&query->sight, transform)
                                          : (LassoSight){0};
    crossed &= CROSSES_LASSO - 1;
    for (local.frustum.count = 0; crossed; crossed &= crossed - 1)
        local.frustum.planes[local.frustum.count++] =
            transform_plane_to_local(transform, query->frustum.planes[lowest_bit(crossed)]);

    if (scene->entities[slot].posed)
        return posed_entity_touches_box(query, slot, &mesh->skin, local);
    if (scene_mesh_of(scene, slot)->is_sprite)
        return sprite_touches_box(scene_mesh_of(scene, slot), &local.frustum);

    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &mesh->bvh, &local.frustum);
    for (BvhSpan span; next_span(&traversal, &local.sight, NULL, &span);) {
        if (!span.crossed && query->within_shape)
            return true;
        for (uint32_t i = 0; i < span.count; i++)
            if (triangle_touches(query, transform, &mesh->triangles[span.items[i]], &local))
                return true;
    }
    return false;
}

static BoxQuery query_of(const Picker *picker, const View *view, Rect box) {
    return (BoxQuery){picker, view, view_frustum(view, box), region_has_rect(&view->region, box),
                      .box = box};
}

// A sprite's texels and a view's shape can be tested only against boxes, so for those the lasso is
// cut into ever smaller ones, down to pixels along its path.
static bool entity_touches_by_halves(const BoxQuery *query, Slot slot) {
    enum { MAX_PENDING = 64 }; // a side of any int can be halved 31 times
    Rect pending[MAX_PENDING] = {query->box};
    for (int count = 1; count;) {
        Rect box = pending[--count];
        Enclosure enclosure = lasso_enclosure(query->sight.lasso, (Pixel){box.left, box.top},
                                              (Pixel){box.right, box.bottom});
        BoxQuery part = query_of(query->picker, query->view, box);
        if (enclosure == ENCLOSES_NONE ||
            !entity_touches_box(&part, slot, (1u << part.frustum.count) - 1))
            continue;
        if (enclosure == ENCLOSES_ALL || rect_area(box) == 1)
            return true;
        pending[count] = pending[count + 1] = box;
        if (rect_width(box) > rect_height(box))
            pending[count].right = pending[count + 1].left = box.left + rect_width(box) / 2;
        else
            pending[count].bottom = pending[count + 1].top = box.top + rect_height(box) / 2;
        count += 2;
    }
    return false;
}

// About half of the entities on a lasso's path are settled by any one of their vertices.
static bool first_vertex_is_enclosed(const BoxQuery *query, Slot slot) {
    const Scene *scene = query->picker->scene;
    const Mesh *mesh = scene_mesh_of(scene, slot);
    if (!mesh->triangle_count)
        return false;
    float posed[3];
    const float *vertex = mesh->vertices[mesh->triangles[0][0]].position;
    if (scene->entities[slot].posed) {
        mesh_posed_vertex(mesh, (Pose[]){scene_pose_of(scene, slot)}, mesh->triangles[0][0], posed);
        vertex = posed;
    }
    return lasso_has(query->sight.lasso,
                     lasso_pixel_of(&query->sight,
                                    transform_point(&scene->transforms[slot], vec3_from(vertex))));
}

static bool entity_touches(const BoxQuery *query, Slot slot, unsigned crossed) {
    bool needs_boxes =
        crossed & CROSSES_LASSO &&
        (!query->within_shape || scene_mesh_of(query->picker->scene, slot)->is_sprite);
    if (needs_boxes)
        return entity_touches_by_halves(query, slot);
    return (crossed == CROSSES_LASSO && first_vertex_is_enclosed(query, slot)) ||
           entity_touches_box(query, slot, crossed);
}

static bool item_touches_box(const BoxQuery *query, Slot item, unsigned crossed) {
    const Scene *scene = query->picker->scene;
    assembly_place(scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(scene, item, slot))
        if (scene_is_seen(scene, slot) && entity_touches(query, slot, crossed))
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

// Unless the view cuts the lasso, its own test does the work of the frustum's four sides.
static void use_lasso(BoxQuery *query, const Lasso *lasso) {
    enum { SIDES = 4 };
    Frustum *frustum = &query->frustum;
    query->sight = lasso_sight_from_world(lasso, query->view);
    if (rect_area(query->box) < rect_area(lasso->bounds))
        return;
    frustum->count -= SIDES;
    for (int i = 0; i < frustum->count; i++)
        frustum->planes[i] = frustum->planes[SIDES + i];
}

// Appends the entities themselves, and not their units.
static bool pick_box_parts(const Picker *picker, const View *view, Rect box, const Lasso *lasso,
                           SlotList *found) {
    ASSERT(picker_is_current(picker));
    box = rect_intersection(box, view->region.rect);
    if (rect_is_empty(box))
        return true;
    BoxQuery query = query_of(picker, view, box);
    if (lasso)
        use_lasso(&query, lasso);
    bool only_flags_matter = flags_suffice(picker);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &picker->bvh, &query.frustum);
    for (BvhSpan span; next_span(&traversal, &query.sight, lasso ? picker : NULL, &span);) {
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

static bool pick_units(const Picker *picker, const View *view, Rect box, const Lasso *lasso,
                       SlotList *found) {
    size_t first = found->count;
    bool is_complete = pick_box_parts(picker, view, box, lasso, found);
    hierarchy_resolve_units(picker->scene, found, first);
    return is_complete;
}

bool pick_box_through(const Picker *picker, const View *view, Rect box, SlotList *found) {
    return pick_units(picker, view, box, NULL, found);
}

bool pick_lasso_through(const Picker *picker, const View *view, const Lasso *lasso,
                        SlotList *found) {
    return pick_units(picker, view, lasso->bounds, lasso, found);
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
