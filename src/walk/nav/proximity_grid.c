#include "walk/nav/proximity_grid.h"

#include <string.h>

#define REACHES_TO_A_CELL 4.0
#define FURTHEST_CELL 1e9

bool patches_reset(Patches *patches, size_t count, double usual_reach) {
    size_t heads = 64;
    while (heads < 2 * count)
        heads *= 2;
    if (!ARRAY_RESERVE(&patches->places, count + 1) || !ARRAY_RESERVE(&patches->heads, heads))
        return false;
    patches->places.count = count;
    patches->heads.count = heads;
    memset(patches->places.items, 0, count * sizeof *patches->places.items);
    memset(patches->heads.items, 0, heads * sizeof *patches->heads.items);
    memset(patches->reaches, 0, sizeof patches->reaches);
    patches->least_cell = REACHES_TO_A_CELL * usual_reach;
    patches->size_count = 0;
    return true;
}

static double cell_side(const Patches *patches, int size) {
    return patches->least_cell * (1 << size);
}

static int32_t cell_at(double at, double side) {
    return (int32_t)((int64_t)(clamp(at / side, -FURTHEST_CELL, FURTHEST_CELL) + FURTHEST_CELL) -
                     (int64_t)FURTHEST_CELL);
}

// Neighbours along x lie side by side, for the cache.
static uint32_t *head_of(const Patches *patches, int32_t x, int32_t z, int size) {
    uint32_t row = ((uint32_t)z * PATCH_SIZES + (uint32_t)size) * 2654435769u;
    return &patches->heads.items[((row >> 8) + (uint32_t)x) & (patches->heads.count - 1)];
}

static void take_out(Patches *patches, const PatchPlace *place) {
    PatchPlace *places = patches->places.items;
    *(place->previous ? &places[place->previous - 1].next
                      : head_of(patches, place->cell[0], place->cell[1], place->size - 1)) =
        place->next;
    if (place->next)
        places[place->next - 1].previous = place->previous;
}

void patches_put(Patches *patches, uint32_t number, const Patch *patch) {
    PatchPlace *place = &patches->places.items[number];
    double reach = patch_reach(patch);
    int size = 0;
    while (size + 1 < PATCH_SIZES && 2 * reach > cell_side(patches, size))
        size++;
    patches->reaches[size] = MAX(patches->reaches[size], (float)(1.001 * reach));
    patches->size_count = MAX(patches->size_count, size + 1);
    int32_t x = cell_at(patch->x, cell_side(patches, size)),
            z = cell_at(patch->z, cell_side(patches, size));
    place->patch = *patch;
    if (place->size == size + 1 && place->cell[0] == x && place->cell[1] == z)
        return;
    if (place->size)
        take_out(patches, place);
    uint32_t *head = head_of(patches, x, z, size);
    *place = (PatchPlace){*patch, {x, z}, 0, *head, (uint8_t)(size + 1)};
    if (*head)
        patches->places.items[*head - 1].previous = number + 1;
    *head = number + 1;
}

void patches_free(Patches *patches) {
    ARRAY_FREE(&patches->places);
    ARRAY_FREE(&patches->heads);
}

static bool find_of_size(const Patches *patches, int size, Vec3 place, double range,
                         PatchVisit *visit, void *context) {
    double side = cell_side(patches, size), reach = range + patches->reaches[size];
    int32_t first_x = cell_at(place.x - reach, side), last_x = cell_at(place.x + reach, side),
            last_z = cell_at(place.z + reach, side);
    // For a giant among dwarfs, going through all of them is quicker.
    if (4 * reach * reach > side * side * (double)patches->heads.count) {
        for (uint32_t i = 0; i < patches->places.count; i++)
            if (patches->places.items[i].size == size + 1 &&
                visit(context, i, &patches->places.items[i].patch))
                return true;
        return false;
    }
    for (int32_t z = cell_at(place.z - reach, side); z <= last_z; z++) {
        for (int32_t x = first_x; x <= last_x; x++) {
            for (uint32_t link = *head_of(patches, x, z, size); link;
                 link = patches->places.items[link - 1].next) {
                const PatchPlace *other = &patches->places.items[link - 1];
                if (other->cell[0] == x && other->cell[1] == z && other->size == size + 1 &&
                    visit(context, link - 1, &other->patch))
                    return true;
            }
        }
    }
    return false;
}

bool patches_find(const Patches *patches, Vec3 place, double range, PatchVisit *visit,
                  void *context) {
    for (int size = 0; size < patches->size_count; size++)
        if (patches->reaches[size] > 0 && find_of_size(patches, size, place, range, visit, context))
            return true;
    return false;
}

Patch patch_of_body(const Body *body, Vec3 foot) {
    Vec3 center = vec3_along(vec3_along(foot, side_of(body->ahead), body->center[0]), body->ahead,
                             body->center[1]);
    return (Patch){(float)center.x,
                   (float)center.z,
                   (float)foot.y,
                   (float)(foot.y + body->height),
                   {(float)body->ahead.x, (float)body->ahead.z},
                   {body->half[0], body->half[1]},
                   0};
}

Patch patch_of_disc(Vec3 foot, double radius, double height) {
    return (Patch){(float)foot.x, (float)foot.z, (float)foot.y, (float)(foot.y + height),
                   {0, 1},        {0, 0},        (float)radius};
}

Vec3 patch_way_from(const Patch *patch, Vec3 place) {
    Vec3 way = {patch->x - place.x, 0, patch->z - place.z},
         ahead = {patch->ahead[0], 0, patch->ahead[1]};
    if (patch->half[0] == 0)
        return way;
    way = vec3_along(way, side_of(ahead),
                     -clamp(vec3_dot(way, side_of(ahead)), -patch->half[0], patch->half[0]));
    return vec3_along(way, ahead, -clamp(vec3_dot(way, ahead), -patch->half[1], patch->half[1]));
}
