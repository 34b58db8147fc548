#include "core/overlay/overlay_layer.h"

#include "core/overlay/signature.h"
#include "core/pick/speck.h"
#include "core/silhouette/outline_mesh.h"

static Color ring_color_of(const OutlineRequest *request, Slot unit) {
    Color own = request->picker->scene->paints[unit].outline;
    Color color = own.a && !request->one_color ? own : request->settings.color;
    color.a = 0;
    return color;
}

static void add_overlay_entity(OverlayLayer *layer, OverlayUnit *unit, Slot slot, Rect rect) {
    const Scene *scene = layer->request->picker->scene;
    Mesh *mesh = outline_mesh_of(scene, &layer->request->view, slot);
    Bounds bounds = outline_bounds_of(scene, slot, mesh);
    float least = screen_map_range(&layer->map, &scene->transforms[slot], &bounds).least;
    unit->least_closeness = MIN(unit->least_closeness, least);
    unit->signature = signature_add(unit->signature, entity_signature(scene, slot, mesh));
    layer->unsorted.items[layer->unsorted.count++] =
        (OverlayEntity){slot, (uint32_t)(unit - layer->units.items),
                        rect_moved(rect, layer->guard, layer->guard), .mesh = mesh};
    layer->slots.items[layer->slots.count++] = slot;
    // Only the general path draws a speck's points, or a mesh that stands for a sprite.
    layer->is_flat =
        layer->is_flat && mesh == scene_mesh_of(scene, slot) &&
        !(layer->request->rules.keeps_specks && speck_of(scene, &layer->map.view, slot).count);
}

static void add_overlay_unit(OverlayLayer *layer, const OutlineLayers *layers,
                             const SlotList *gathered, const LayerMember *member) {
    OverlayUnit *unit = &layer->units.items[layer->units.count++];
    *unit = (OverlayUnit){.slot = member->unit,
                          .rect = rect_moved(member->screen_rect, layer->guard, layer->guard),
                          .least_closeness = INFINITY,
                          .lowest_rank = UINT32_MAX,
                          .color = ring_color_of(layer->request, member->unit),
                          .is_spared =
                              member->is_small || layer->request->settings.group == GROUP_MERGED};
    // Where its origin is can break a tie with a neighbour, even if its own entity is out of view.
    unit->signature = signature_add_bytes(signature_add(member->unit + 1ul, unit->is_spared),
                                          &unit->color, sizeof unit->color);
    unit->signature = signature_add_bytes(
        unit->signature, &layer->request->picker->scene->transforms[unit->slot], sizeof(Transform));
    layer->colors_differ |= memcmp(&unit->color, &layer->units.items[0].color, sizeof(Color)) != 0;
    for (uint32_t i = member->first; i < member->first + member->count; i++)
        add_overlay_entity(layer, unit, gathered->items[i], layers->entity_rects.items[i]);
}

bool overlay_layer_fill(OverlayLayer *layer, const OutlineLayers *layers, const SlotList *gathered,
                        int number) {
    const Scene *scene = layer->request->picker->scene;
    const View *view = &layer->request->view;
    layer->units.count = layer->entities.count = layer->unsorted.count = layer->slots.count = 0;
    layer->is_flat = true;
    layer->colors_differ = false;
    if (!ARRAY_RESERVE(&layer->units, layers->members.count) ||
        !ARRAY_RESERVE(&layer->by_slot, 2 * layers->members.count) ||
        !ARRAY_RESERVE(&layer->entities, gathered->count) ||
        !ARRAY_RESERVE(&layer->tie_keys, gathered->count) ||
        !ARRAY_RESERVE(&layer->unsorted, gathered->count) ||
        !ARRAY_RESERVE(&layer->slots, gathered->count))
        return false;
    // Rings blend in this order, so it must not follow the selection's, which no signature covers.
    SortPair *by_slot = layer->by_slot.items;
    size_t count = 0;
    for (uint32_t i = 0; i < layers->members.count; i++)
        if (layers->members.items[i].layer == number)
            by_slot[count++] = (SortPair){layers->members.items[i].unit, i};
    if (count)
        sort_pairs(by_slot, by_slot + count, count);
    for (size_t i = 0; i < count; i++)
        add_overlay_unit(layer, layers, gathered, &layers->members.items[by_slot[i].item]);
    if (!ranks_sort(&layer->ranks, scene, view, &layer->slots))
        return false;
    layer->is_flat &= layer->ranks.is_flat;
    layer->has_ties = layer->ranks.has_ties;
    for (size_t rank = 0; rank < layer->slots.count; rank++) {
        OverlayEntity *entity = &layer->entities.items[layer->entities.count++];
        *entity = layer->unsorted.items[layer->ranks.sorted.items[rank].item];
        entity->flat_depth = layer->is_flat ? flat_entity_depth(scene, view, entity->slot) : 0;
        OverlayUnit *unit = &layer->units.items[entity->unit];
        unit->lowest_rank = MIN(unit->lowest_rank, (uint32_t)rank);
        layer->tie_keys.items[rank] = scene_tie_key(scene, entity->slot);
    }
    return true;
}

uint32_t overlay_layer_count_behind(const OverlayLayer *layer, float depth, uint64_t tie_key) {
    ASSERT(layer->is_flat);
    uint32_t low = 0, high = (uint32_t)layer->entities.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        float other = layer->entities.items[middle].flat_depth;
        if (other > depth || (other == depth && layer->tie_keys.items[middle] < tie_key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void overlay_layer_free(OverlayLayer *layer) {
    ARRAY_FREE(&layer->units);
    ARRAY_FREE(&layer->entities);
    ARRAY_FREE(&layer->tie_keys);
    ARRAY_FREE(&layer->unsorted);
    ARRAY_FREE(&layer->slots);
    ARRAY_FREE(&layer->by_slot);
    ARRAY_FREE(&layer->ranks.sorted);
}
