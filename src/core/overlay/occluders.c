#include "core/overlay/occluders.h"

#include "core/overlay/signature.h"
#include "core/pick/bvh_frustum.h"
#include "core/pick/screen.h"
#include "core/silhouette/outline_mesh.h"

// A rigid occluder is searched by its BVH for each unit, in place of being drawn whole, if it has
// this many times the area of its overlaps, as the ground has, or more triangles than this.
enum { AREA_WORTH_SEARCHING = 4, TRIANGLES_WORTH_SEARCHING = 65536 };
// An occluder must be a pixel's width nearer than a unit to hide it, so that the ground does not
// hide the feet that stand on it. For a thin one, this fraction of its own depth is enough.
#define SLACK_PER_DEPTH (1.0 / 64)

// The frustum that holds whatever can be in front of a unit within a rectangle.
static Frustum frustum_before(const OverlayLayer *layer, const OverlayUnit *unit, Rect rect) {
    Frustum frustum = view_frustum(&layer->map.view, rect);
    float furthest = unit->least_closeness - 4 * TIE_ROUNDING * fabsf(unit->least_closeness);
    frustum.planes[COUNT_OF(frustum.planes) - 1] = screen_map_plane_at(&layer->map, furthest);
    frustum.count = COUNT_OF(frustum.planes);
    return frustum;
}

static bool start_search(Occluders *occluders, const OverlayLayer *layer) {
    size_t count = layer->request->picker->scene->count;
    if (!ARRAY_RESERVE(&occluders->notes, count))
        return false;
    if (++occluders->stamp == 0) {
        occluders->notes.count = 0;
        occluders->stamp = 1;
    }
    while (occluders->notes.count < count)
        occluders->notes.items[occluders->notes.count++] = (SlotNote){0};
    for (size_t i = 0; i < layer->units.count; i++)
        occluders->notes.items[layer->units.items[i].slot].unit_stamp = occluders->stamp;
    return true;
}

// Returns NULL if memory runs out.
static Occluder *occluder_of(Occluders *occluders, const OverlayLayer *layer, Slot slot) {
    const Scene *scene = layer->request->picker->scene;
    SlotNote *note = &occluders->notes.items[slot];
    if (note->occluder_stamp != occluders->stamp) {
        const Transform *transform = &scene->transforms[slot];
        Mesh *mesh = outline_mesh_of(scene, &layer->request->view, slot);
        Bounds bounds = outline_bounds_of(scene, slot, mesh);
        Occluder occluder = {slot, mesh, box_screen_bounds(&layer->map.view, transform, &bounds, 0),
                             screen_map_range(&layer->map, transform, &bounds),
                             .signature = entity_signature(scene, slot, mesh)};
        if (!ARRAY_PUSH(&occluders->found, occluder))
            return NULL;
        note->occluder_stamp = occluders->stamp;
        note->occluder = (uint32_t)occluders->found.count - 1;
    }
    return &occluders->found.items[note->occluder];
}

static bool note_if_overlapping(Occluders *occluders, OverlayLayer *layer, uint32_t unit_index,
                                Slot slot) {
    OverlayUnit *unit = &layer->units.items[unit_index];
    Occluder *occluder = occluder_of(occluders, layer, slot);
    if (!occluder)
        return false;
    size_t area = rect_area(rect_intersection(occluder->rect, unit->rect));
    if (!area || occluder->closeness.most <
                     unit->least_closeness - TIE_ROUNDING * fabsf(unit->least_closeness))
        return true;
    occluder->overlap_area += area;
    // A sum does not depend on the order in which the BVH gives them.
    unit->signature += occluder->signature;
    layer->is_flat = layer->is_flat && occluder->mesh->is_sprite &&
                     entity_is_flat(layer->request->picker->scene, &layer->map.view, slot);
    return ARRAY_PUSH(&occluders->overlaps,
                      (Overlap){unit_index, (uint32_t)(occluder - occluders->found.items)});
}

static bool note_item(Occluders *occluders, OverlayLayer *layer, uint32_t unit_index, Slot item) {
    const Scene *scene = layer->request->picker->scene;
    if (!scene_is_seen(scene, item) || scene->entities[item].is_attached ||
        occluders->notes.items[scene_unit_of(scene, item)].unit_stamp == occluders->stamp)
        return true;
    assembly_place(scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(scene, item, slot))
        if (scene_is_seen(scene, slot) && !note_if_overlapping(occluders, layer, unit_index, slot))
            return false;
    return true;
}

// Returns how many of a flat layer's entities are behind an occluder.
static uint32_t count_behind(const OverlayLayer *layer, const Occluder *occluder) {
    const Scene *scene = layer->request->picker->scene;
    return overlay_layer_count_behind(
        layer, flat_entity_depth(scene, &layer->request->view, occluder->slot),
        scene_tie_key(scene, occluder->slot));
}

// Drops the flat occluders that are wholly behind their unit, such as ground tiles.
static void drop_overlaps_behind(Occluders *occluders, OverlayLayer *layer) {
    size_t kept = 0;
    for (size_t i = 0; i < occluders->overlaps.count; i++) {
        Overlap overlap = occluders->overlaps.items[i];
        OverlayUnit *unit = &layer->units.items[overlap.unit];
        if (layer->is_flat &&
            count_behind(layer, &occluders->found.items[overlap.occluder]) <= unit->lowest_rank)
            continue;
        unit->may_be_hidden = true;
        occluders->overlaps.items[kept++] = overlap;
    }
    occluders->overlaps.count = kept;
}

bool occluders_find(Occluders *occluders, OverlayLayer *layer) {
    occluders->found.count = occluders->overlaps.count = 0;
    if (!outline_tests_hidden(layer->request))
        return true;
    if (!start_search(occluders, layer))
        return false;
    for (uint32_t i = 0; i < layer->units.count; i++) {
        Frustum frustum = frustum_before(layer, &layer->units.items[i], layer->units.items[i].rect);
        BvhFrustumTraversal traversal;
        bvh_frustum_start(&traversal, &layer->request->picker->bvh, &frustum);
        for (BvhSpan span; bvh_frustum_next(&traversal, &span);)
            for (uint32_t j = 0; j < span.count; j++)
                if (!note_item(occluders, layer, i, span.items[j]))
                    return false;
    }
    drop_overlaps_behind(occluders, layer);
    return true;
}

static OccluderTest test_of(const OverlayLayer *layer, const Occluder *occluder) {
    const ScreenMap *map = &layer->map;
    uint64_t key = scene_tie_key(layer->request->picker->scene, occluder->slot);
    double depth = screen_map_lead(map, occluder->closeness.most, occluder->closeness.least),
           slack = lesser(SLACK_PER_DEPTH * depth, 1) / map->magnification;
    return (OccluderTest){
        .scale = map->is_perspective ? (float)(1 - slack) : 1,
        .offset = map->is_perspective ? 0 : (float)(-slack * map->w.offset),
        .tie_keys = layer->has_ties || key != PLAIN_TIE_KEY ? layer->tie_keys.items : NULL,
        .tie_key = key};
}

static bool is_searched(const OverlayLayer *layer, const Occluder *occluder) {
    const Scene *scene = layer->request->picker->scene;
    return !layer->is_flat && !scene->entities[occluder->slot].posed &&
           occluder->mesh == scene_mesh_of(scene, occluder->slot) &&
           (rect_area(occluder->rect) > AREA_WORTH_SEARCHING * occluder->overlap_area ||
            occluder->mesh->triangle_count > TRIANGLES_WORTH_SEARCHING);
}

// Draws only the triangles that are in front of one unit.
static bool draw_searched(const OverlayLayer *layer, const Occluder *occluder,
                          const OverlayUnit *unit, DepthTile *tile, UnitMask *mask) {
    const Picker *picker = layer->request->picker;
    const Transform *transform = &picker->scene->transforms[occluder->slot];
    const MeshBvh *bvh = &picker->meshes.items[picker->scene->entities[occluder->slot].mesh];
    Rect rect = rect_intersection(occluder->rect, unit->rect);
    ClippedEntity entity = clipped_entity(&layer->map, occluder->mesh, transform);
    Frustum frustum = frustum_before(layer, unit, rect);
    for (int i = 0; i < frustum.count; i++)
        frustum.planes[i] = transform_plane_to_local(transform, frustum.planes[i]);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &bvh->bvh, &frustum);
    BvhSpan span;
    if (!bvh_frustum_next(&traversal, &span))
        return true;
    if (!depth_tile_start(tile, rect))
        return false;
    do {
        for (uint32_t i = 0; i < span.count; i++)
            depth_tile_add_clipped(tile, &entity, span.items[i], &bvh->triangles[span.items[i]]);
    } while (bvh_frustum_next(&traversal, &span));
    OccluderTest test = test_of(layer, occluder);
    unit_mask_hide_under_tile(mask, tile, &test);
    return true;
}

static bool draw_whole(const OverlayLayer *layer, const Occluder *occluder,
                       Rasterizers *rasterizers, UnitMask *mask) {
    const Scene *scene = layer->request->picker->scene;
    if (!layer->is_flat) {
        OccluderTest test = test_of(layer, occluder);
        if (!rasterize_entity(rasterizers, layer, occluder->slot, occluder->mesh, occluder->needed))
            return false;
        unit_mask_hide_under_tile(mask, &rasterizers->tile, &test);
        return true;
    }
    if (!sprite_runs_find(&rasterizers->runs, &layer->map, occluder->mesh,
                          &scene->transforms[occluder->slot], occluder->needed))
        return false;
    unit_mask_hide_under_runs(mask, &rasterizers->runs, count_behind(layer, occluder));
    return true;
}

bool occluders_draw(Occluders *occluders, const OverlayLayer *layer, Rasterizers *rasterizers,
                    UnitMask *mask) {
    for (size_t i = 0; i < occluders->overlaps.count; i++) {
        const OverlayUnit *unit = &layer->units.items[occluders->overlaps.items[i].unit];
        Occluder *occluder = &occluders->found.items[occluders->overlaps.items[i].occluder];
        Rect rect = rect_intersection(occluder->rect, unit->rect);
        if (!unit->is_redrawn)
            continue;
        if (is_searched(layer, occluder)) {
            if (!draw_searched(layer, occluder, unit, &rasterizers->tile, mask))
                return false;
            continue;
        }
        // Only the fill of `xray` depends on pixels within a silhouette.
        if (!layer->is_flat)
            rect = unit_mask_bounds_behind(mask, &unit->silhouette, rect, occluder->closeness.most,
                                           layer->request->settings.hidden != HIDDEN_XRAY);
        if (!rect_is_empty(rect))
            occluder->needed =
                rect_is_empty(occluder->needed) ? rect : rect_union(occluder->needed, rect);
    }
    for (size_t i = 0; i < occluders->found.count; i++)
        if (!rect_is_empty(occluders->found.items[i].needed) &&
            !draw_whole(layer, &occluders->found.items[i], rasterizers, mask))
            return false;
    return true;
}

void occluders_free(Occluders *occluders) {
    ARRAY_FREE(&occluders->found);
    ARRAY_FREE(&occluders->overlaps);
    ARRAY_FREE(&occluders->notes);
}
