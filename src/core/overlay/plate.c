#include "core/overlay/plate.h"

#include "core/overlay/signature.h"

// Damage that is still spreading from unit to unit after this many rounds is given to them all.
enum { MAX_SPREADING_ROUNDS = 6 };

bool plate_create(Plate *plate, const Damage *grid) {
    *plate = (Plate){.pixels = calloc((size_t)grid->width * (size_t)grid->height, sizeof(Color)),
                     .signatures = calloc(damage_tile_count(grid), sizeof(uint64_t))};
    if (plate->pixels && plate->signatures)
        return true;
    plate_free(plate);
    return false;
}

void plate_free(Plate *plate) {
    free(plate->pixels);
    free(plate->signatures);
    ring_kernel_free(&plate->kernel);
}

// A ring's pixel depends on the mask as far as its seed, and one pixel further.
Rect plate_tiles_near(const Damage *grid, const OverlayLayer *layer, const OverlayUnit *unit) {
    return damage_tiles_under(
        grid, rect_grown(rect_moved(unit->rect, -layer->guard, -layer->guard), layer->reach + 1));
}

// A unit that is redrawn paints all of its tiles, so every other unit at those must be redrawn too.
static void spread_damage(OverlayLayer *layer, Damage *damage) {
    bool has_spread = true;
    for (int round = 0; has_spread; round++) {
        has_spread = false;
        for (size_t i = 0; i < layer->units.count; i++) {
            OverlayUnit *unit = &layer->units.items[round % 2 ? layer->units.count - 1 - i : i];
            if (unit->is_redrawn)
                continue;
            Rect tiles = plate_tiles_near(damage, layer, unit);
            if (round < MAX_SPREADING_ROUNDS && !damage_touches(damage, tiles))
                continue;
            unit->is_redrawn = has_spread = true;
            damage_add(damage, tiles);
        }
    }
}

void plate_prepare(Plate *plate, OverlayLayer *layer, uint64_t style, uint64_t *scratch,
                   Damage *damage) {
    size_t count = damage_tile_count(damage);
    memset(scratch, 0, count * sizeof *scratch);
    for (size_t i = 0; layer && i < layer->units.count; i++) {
        Rect tiles = plate_tiles_near(damage, layer, &layer->units.items[i]);
        uint64_t signature = signature_add(layer->units.items[i].signature, style);
        for (int y = tiles.top; y < tiles.bottom; y++)
            for (int x = tiles.left; x < tiles.right; x++)
                scratch[y * damage->columns + x] += signature;
    }
    for (size_t i = 0; i < count; i++)
        damage->tiles[i] = scratch[i] != plate->signatures[i];
    if (layer)
        spread_damage(layer, damage);
    plate_wipe(plate, damage);
    memcpy(plate->signatures, scratch, count * sizeof *scratch);
}

void plate_wipe(Plate *plate, const Damage *damage) {
    Rect run;
    for (size_t next = 0; damage_next_run(damage, &next, &run);) {
        size_t tiles = (size_t)(rect_width(run) + DAMAGE_TILE - 1) / DAMAGE_TILE;
        memset(plate->signatures + next - tiles, 0, tiles * sizeof *plate->signatures);
        for (int y = run.top; y < run.bottom; y++)
            memset(plate->pixels + (size_t)y * (size_t)damage->width + run.left, 0,
                   (size_t)rect_width(run) * sizeof(Color));
    }
    plate->draw_signature = 0;
}

// The "over" operator for straight alpha.
static Color blended_over(Color top, Color under) {
    unsigned top_weight = top.a * (unsigned)UINT8_MAX,
             under_weight = under.a * (UINT8_MAX - (unsigned)top.a),
             sum = top_weight + under_weight;
    return (Color){(uint8_t)((top.r * top_weight + under.r * under_weight + sum / 2) / sum),
                   (uint8_t)((top.g * top_weight + under.g * under_weight + sum / 2) / sum),
                   (uint8_t)((top.b * top_weight + under.b * under_weight + sum / 2) / sum),
                   (uint8_t)((sum + UINT8_MAX / 2) / UINT8_MAX)};
}

void plate_blend_over(const Plate *plate, Color *image, int width, Rect rect) {
    int columns = (width + DAMAGE_TILE - 1) / DAMAGE_TILE;
    for (int left = rect.left; left < rect.right; left += DAMAGE_TILE) {
        if (!plate->signatures[rect.top / DAMAGE_TILE * columns + left / DAMAGE_TILE])
            continue;
        for (int y = rect.top; y < rect.bottom; y++) {
            size_t first = (size_t)y * (size_t)width;
            for (size_t i = first + (size_t)left;
                 i < first + (size_t)MIN(left + DAMAGE_TILE, rect.right); i++)
                if (plate->pixels[i].a)
                    image[i] = blended_over(plate->pixels[i], image[i]);
        }
    }
}
