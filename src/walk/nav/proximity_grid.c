#include "walk/nav/proximity_grid.h"

#include <string.h>

#define REACHES_TO_A_CELL 4.0
#define FURTHEST_CELL 1e9

bool proximity_grid_reset(ProximityGrid *proximity_grid, size_t count, double usual_reach) {
    size_t heads = 64;
    while (heads < 2 * count)
        heads *= 2;
    if (!ARRAY_RESERVE(&proximity_grid->places, count + 1) ||
        !ARRAY_RESERVE(&proximity_grid->heads, heads))
        return false;
    proximity_grid->places.count = count;
    proximity_grid->heads.count = heads;
    memset(proximity_grid->places.items, 0, count * sizeof *proximity_grid->places.items);
    memset(proximity_grid->heads.items, 0, heads * sizeof *proximity_grid->heads.items);
    memset(proximity_grid->reaches, 0, sizeof proximity_grid->reaches);
    proximity_grid->least_cell = REACHES_TO_A_CELL * usual_reach;
    proximity_grid->size_count = 0;
    return true;
}

static double cell_side(const ProximityGrid *proximity_grid, int size) {
    return proximity_grid->least_cell * (1 << size);
}

static int32_t cell_at(double at, double side) {
    return (int32_t)((int64_t)(clamp(at / side, -FURTHEST_CELL, FURTHEST_CELL) + FURTHEST_CELL) -
                     (int64_t)FURTHEST_CELL);
}

// Neighbours along x lie side by side, for the cache.
static uint32_t *head_of(const ProximityGrid *proximity_grid, int32_t x, int32_t z, int size) {
    uint32_t row = ((uint32_t)z * PROXIMITY_LEVELS + (uint32_t)size) * 2654435769u;
    return &proximity_grid->heads
                .items[((row >> 8) + (uint32_t)x) & (proximity_grid->heads.count - 1)];
}

static void take_out(ProximityGrid *proximity_grid, const ProximityEntry *place) {
    ProximityEntry *places = proximity_grid->places.items;
    *(place->previous ? &places[place->previous - 1].next
                      : head_of(proximity_grid, place->cell[0], place->cell[1], place->size - 1)) =
        place->next;
    if (place->next)
        places[place->next - 1].previous = place->previous;
}

void proximity_grid_put(ProximityGrid *proximity_grid, uint32_t number,
                        const Footprint *footprint) {
    ProximityEntry *place = &proximity_grid->places.items[number];
    double reach = footprint_radius(footprint);
    int size = 0;
    while (size + 1 < PROXIMITY_LEVELS && 2 * reach > cell_side(proximity_grid, size))
        size++;
    proximity_grid->reaches[size] = MAX(proximity_grid->reaches[size], (float)(1.001 * reach));
    proximity_grid->size_count = MAX(proximity_grid->size_count, size + 1);
    int32_t x = cell_at(footprint->x, cell_side(proximity_grid, size)),
            z = cell_at(footprint->z, cell_side(proximity_grid, size));
    place->footprint = *footprint;
    if (place->size == size + 1 && place->cell[0] == x && place->cell[1] == z)
        return;
    if (place->size)
        take_out(proximity_grid, place);
    uint32_t *head = head_of(proximity_grid, x, z, size);
    *place = (ProximityEntry){*footprint, {x, z}, 0, *head, (uint8_t)(size + 1)};
    if (*head)
        proximity_grid->places.items[*head - 1].previous = number + 1;
    *head = number + 1;
}

void proximity_grid_free(ProximityGrid *proximity_grid) {
    ARRAY_FREE(&proximity_grid->places);
    ARRAY_FREE(&proximity_grid->heads);
}

static bool find_of_size(const ProximityGrid *proximity_grid, int size, Vec3 place, double range,
                         FootprintVisit *visit, void *context) {
    double side = cell_side(proximity_grid, size), reach = range + proximity_grid->reaches[size];
    int32_t first_x = cell_at(place.x - reach, side), last_x = cell_at(place.x + reach, side),
            last_z = cell_at(place.z + reach, side);
    // For a giant among dwarfs, going through all of them is quicker.
    if (4 * reach * reach > side * side * (double)proximity_grid->heads.count) {
        for (uint32_t i = 0; i < proximity_grid->places.count; i++)
            if (proximity_grid->places.items[i].size == size + 1 &&
                visit(context, i, &proximity_grid->places.items[i].footprint))
                return true;
        return false;
    }
    for (int32_t z = cell_at(place.z - reach, side); z <= last_z; z++) {
        for (int32_t x = first_x; x <= last_x; x++) {
            for (uint32_t link = *head_of(proximity_grid, x, z, size); link;
                 link = proximity_grid->places.items[link - 1].next) {
                const ProximityEntry *other = &proximity_grid->places.items[link - 1];
                if (other->cell[0] == x && other->cell[1] == z && other->size == size + 1 &&
                    visit(context, link - 1, &other->footprint))
                    return true;
            }
        }
    }
    return false;
}

bool proximity_grid_find(const ProximityGrid *proximity_grid, Vec3 place, double range,
                         FootprintVisit *visit, void *context) {
    for (int size = 0; size < proximity_grid->size_count; size++)
        if (proximity_grid->reaches[size] > 0 &&
            find_of_size(proximity_grid, size, place, range, visit, context))
            return true;
    return false;
}

Footprint footprint_of_body(const Body *body, Vec3 foot) {
    Vec3 center = vec3_along(vec3_along(foot, side_of(body->ahead), body->center[0]), body->ahead,
                             body->center[1]);
    return (Footprint){(float)center.x,
                       (float)center.z,
                       (float)foot.y,
                       (float)(foot.y + body->height),
                       {(float)body->ahead.x, (float)body->ahead.z},
                       {body->half[0], body->half[1]},
                       0};
}

Footprint footprint_of_disc(Vec3 foot, double radius, double height) {
    return (Footprint){(float)foot.x, (float)foot.z, (float)foot.y, (float)(foot.y + height),
                       {0, 1},        {0, 0},        (float)radius};
}

Vec3 footprint_offset_to(const Footprint *footprint, Vec3 place) {
    Vec3 direction = {footprint->x - place.x, 0, footprint->z - place.z},
         ahead = {footprint->ahead[0], 0, footprint->ahead[1]};
    if (footprint->half[0] == 0)
        return direction;
    direction = vec3_along(
        direction, side_of(ahead),
        -clamp(vec3_dot(direction, side_of(ahead)), -footprint->half[0], footprint->half[0]));
    return vec3_along(direction, ahead,
                      -clamp(vec3_dot(direction, ahead), -footprint->half[1], footprint->half[1]));
}
