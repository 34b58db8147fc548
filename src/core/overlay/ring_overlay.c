#include "core/overlay/ring_overlay.h"

#include "core/overlay/signature.h"
#include "core/pick/speck.h"

static void free_images(RingOverlay *overlay) {
    for (size_t i = 0; i < overlay->plates.count; i++)
        plate_free(&overlay->plates.items[i]);
    overlay->plates.count = 0;
    free(overlay->blended);
    overlay->blended = NULL;
    overlay->is_blended = false;
    damage_free(&overlay->damage);
    damage_free(&overlay->plate_damage);
    damage_free(&overlay->unstamped);
}

// Makes sure that there is a plate of that index, and an image to blend several into.
static bool reserve_plate(RingOverlay *overlay, size_t index) {
    const Damage *grid = &overlay->damage;
    if (index < overlay->plates.count)
        return true;
    if (!ARRAY_RESERVE(&overlay->plates, index + 1) ||
        (index && !overlay->blended &&
         !BLOCK_RESIZE(overlay->blended, (size_t)grid->width * (size_t)grid->height)) ||
        !plate_create(&overlay->plates.items[index], grid))
        return false;
    overlay->plates.count++;
    return true;
}

bool ring_overlay_begin(RingOverlay *overlay, int width, int height) {
    Damage *damage = &overlay->damage;
    overlay->used_plates = 0;
    if (overlay->plates.count && damage->width == width && damage->height == height)
        return true;
    free_images(overlay);
    if (!damage_create(damage, width, height) ||
        !damage_create(&overlay->plate_damage, width, height) ||
        !damage_create(&overlay->unstamped, width, height) ||
        !BLOCK_RESIZE(overlay->signatures, damage_tile_count(damage)) ||
        !ARRAY_RESERVE(&overlay->changed, damage_most_rects(damage)))
        return false;
    damage_add(damage, (Rect){0, 0, damage->columns, damage->rows});
    return reserve_plate(overlay, 0);
}

static uint64_t style_signature(const OutlineRequest *request) {
    const OutlineSettings *settings = &request->settings;
    const OverlapRules *rules = &request->rules;
    const View *view = &request->view;
    const Plane planes[] = {view->x,
                            view->y,
                            view->z,
                            view->w,
                            {view->eye, settings->width * request->pixels_per_point}};
    const uint32_t choices[] = {settings->style,
                                settings->hidden,
                                settings->group,
                                rules->spares_small,
                                rules->shows_buried,
                                rules->keeps_specks,
                                request->shows_only_hidden,
                                request->one_color != NULL};
    uint64_t signature = signature_add_bytes(1, planes, sizeof planes);
    return signature_add_bytes(signature_add_bytes(signature, choices, sizeof choices),
                               &settings->color, sizeof(Color));
}

// Covers the whole world by its versions, so a draw that has the same signature needs no work at
// all.
static uint64_t draw_signature(const OutlineRequest *request, uint64_t style) {
    const Scene *scene = request->picker->scene;
    const uint64_t versions[] = {scene->version, scene->pose_version, scene->mesh_version,
                                 request->unit_count};
    return signature_add_bytes(signature_add_bytes(style, versions, sizeof versions),
                               request->units, request->unit_count * sizeof(Slot));
}

static void add_speck_points(DepthTile *tile, const OverlayLayer *layer, Slot slot) {
    const View *view = &layer->map.view;
    Speck speck = speck_of(layer->request->picker->scene, view, slot);
    for (uint32_t i = 0; i < speck.count; i++)
        depth_tile_add_point(tile, &layer->map, speck_point_in_front(&speck, view, i));
}

static bool draw_mesh_entity(RingOverlay *overlay, uint32_t rank) {
    const OverlayLayer *layer = &overlay->layer;
    const OverlayEntity *entity = &layer->entities.items[rank];
    Rasterizers *rasterizers = &overlay->rasterizers;
    if (!rasterize_entity(rasterizers, layer, entity->slot, entity->mesh, entity->rect))
        return false;
    if (layer->request->rules.keeps_specks)
        add_speck_points(&rasterizers->tile, layer, entity->slot);
    unit_mask_add_tile(&overlay->mask, &layer->units.items[entity->unit].silhouette,
                       &rasterizers->tile, rank, layer->has_ties);
    return true;
}

static bool draw_flat_entity(RingOverlay *overlay, Plate *plate, uint32_t rank) {
    const OverlayLayer *layer = &overlay->layer;
    const OverlayEntity *entity = &layer->entities.items[rank];
    const OverlayUnit *unit = &layer->units.items[entity->unit];
    RunList *runs = &overlay->rasterizers.runs;
    if (!sprite_runs_find(runs, &layer->map, entity->mesh,
                          &layer->request->picker->scene->transforms[entity->slot], entity->rect))
        return false;
    if (unit->is_in_mask)
        unit_mask_add_runs(&overlay->mask, &unit->silhouette, runs, rank);
    if (unit->is_stamped)
        return ring_stamps_paint(&overlay->stamps, &plate->kernel, layer, runs, plate->pixels);
    if (layer->has_stamps)
        ring_stamps_erase(layer, runs, plate->pixels);
    return true;
}

// A stamped unit is needed in the mask only where another's ring may meet it.
static bool start_mask(RingOverlay *overlay) {
    OverlayLayer *layer = &overlay->layer;
    OverlayUnit *units = layer->units.items, *end = units + layer->units.count;
    Damage *unstamped = &overlay->unstamped;
    if (!unit_mask_start(&overlay->mask, layer->map.view.region.rect, layer->entities.count))
        return false;
    damage_clear(unstamped);
    for (const OverlayUnit *unit = units; layer->has_stamps && unit < end; unit++)
        if (unit->is_redrawn && !unit->is_stamped)
            damage_add(unstamped, plate_tiles_near(unstamped, layer, unit));
    for (OverlayUnit *unit = units; unit < end; unit++) {
        unit->is_in_mask = unit->is_redrawn &&
                           (!unit->is_stamped ||
                            damage_touches(unstamped, plate_tiles_near(unstamped, layer, unit)));
        if (unit->is_in_mask &&
            !unit_mask_add_silhouette(&overlay->mask, unit->rect, &unit->silhouette))
            return false;
    }
    return true;
}

static bool draw_redrawn_units(RingOverlay *overlay, Plate *plate) {
    const OverlayLayer *layer = &overlay->layer;
    if (!ring_kernel_fit(&plate->kernel, layer->request) || !start_mask(overlay))
        return false;
    for (uint32_t rank = 0; rank < layer->entities.count; rank++)
        if (layer->units.items[layer->entities.items[rank].unit].is_redrawn &&
            !(layer->is_flat ? draw_flat_entity(overlay, plate, rank)
                             : draw_mesh_entity(overlay, rank)))
            return false;
    return occluders_draw(&overlay->occluders, layer, &overlay->rasterizers, &overlay->mask) &&
           ring_painter_paint(&overlay->painter, &plate->kernel, layer, &overlay->mask,
                              plate->pixels);
}

static void prepare_plate(RingOverlay *overlay, Plate *plate, OverlayLayer *layer, uint64_t style) {
    plate_prepare(plate, layer, style, overlay->signatures, &overlay->plate_damage);
    for (size_t i = 0; i < damage_tile_count(&overlay->damage); i++)
        overlay->damage.tiles[i] |= overlay->plate_damage.tiles[i];
}

static bool draw_layer(RingOverlay *overlay, int number, uint64_t style) {
    OverlayLayer *layer = &overlay->layer;
    if (!overlay_layer_fill(layer, &overlay->layers, &overlay->outlined.slots, number))
        return false;
    if (!layer->units.count)
        return true;
    if (!occluders_find(&overlay->occluders, layer) ||
        !reserve_plate(overlay, overlay->used_plates))
        return false;
    Plate *plate = &overlay->plates.items[overlay->used_plates++];
    ring_stamps_choose(layer);
    // These choose between paths, which may round differently.
    const uint32_t paths[] = {layer->is_flat, layer->has_ties, layer->has_stamps};
    prepare_plate(overlay, plate, layer, signature_add_bytes(style, paths, sizeof paths));
    if (draw_redrawn_units(overlay, plate))
        return true;
    plate_wipe(plate, &overlay->plate_damage);
    return false;
}

bool ring_overlay_draw(RingOverlay *overlay, const OutlineRequest *request) {
    ASSERT(outline_is_ring(request->settings.style) && picker_is_current(request->picker));
    uint64_t style = style_signature(request), signature = draw_signature(request, style);
    size_t first = overlay->used_plates;
    if (first < overlay->plates.count && overlay->plates.items[first].draw_signature == signature) {
        overlay->used_plates += overlay->plates.items[first].draw_plates;
        return true;
    }
    OverlayLayer *layer = &overlay->layer;
    layer->request = request;
    layer->reach = outline_reach(&request->settings, request->pixels_per_point);
    layer->guard = layer->reach + 1;
    layer->map = screen_map_make(&request->view, layer->guard);
    bool drawn =
        outlined_gather(&overlay->outlined, request) &&
        outline_layers_sort(&overlay->layers, request, layer->guard, 0, &overlay->outlined);
    outlined_unlist(&overlay->outlined, request);
    for (int number = request->rules.shows_buried ? OUTLINE_LAYERS - 1 : 0; drawn && number >= 0;
         number--)
        drawn = draw_layer(overlay, number, style);
    if (drawn && overlay->used_plates > first) {
        overlay->plates.items[first].draw_signature = signature;
        overlay->plates.items[first].draw_plates = overlay->used_plates - first;
    }
    return drawn;
}

static void blend_plates(RingOverlay *overlay, const Damage *damage) {
    Rect run;
    for (size_t next = 0; damage_next_run(damage, &next, &run);) {
        for (int y = run.top; y < run.bottom; y++) {
            size_t first = (size_t)y * (size_t)damage->width + (size_t)run.left;
            memcpy(overlay->blended + first, overlay->plates.items[0].pixels + first,
                   (size_t)rect_width(run) * sizeof(Color));
        }
        for (size_t i = 1; i < overlay->used_plates; i++)
            plate_blend_over(&overlay->plates.items[i], overlay->blended, damage->width, run);
    }
}

const Color *ring_overlay_end(RingOverlay *overlay) {
    Damage *damage = &overlay->damage;
    for (size_t i = overlay->used_plates; i < overlay->plates.count; i++)
        prepare_plate(overlay, &overlay->plates.items[i], NULL, 0);
    damage_list_rects(damage, &overlay->changed);
    bool blends = overlay->used_plates > 1;
    if (blends && !overlay->is_blended)
        damage_add(damage, (Rect){0, 0, damage->columns, damage->rows});
    if (blends)
        blend_plates(overlay, damage);
    overlay->is_blended = blends;
    damage_clear(damage);
    return blends ? overlay->blended : overlay->plates.items[0].pixels;
}

void ring_overlay_free(RingOverlay *overlay) {
    free_images(overlay);
    ARRAY_FREE(&overlay->plates);
    ARRAY_FREE(&overlay->changed);
    free(overlay->signatures);
    outlined_free(&overlay->outlined);
    outline_layers_free(&overlay->layers);
    overlay_layer_free(&overlay->layer);
    occluders_free(&overlay->occluders);
    mesh_raster_free(&overlay->rasterizers.meshes);
    ARRAY_FREE(&overlay->rasterizers.tile.closeness);
    ARRAY_FREE(&overlay->rasterizers.runs);
    ARRAY_FREE(&overlay->stamps.pixels);
    unit_mask_free(&overlay->mask);
    ring_painter_free(&overlay->painter);
}
