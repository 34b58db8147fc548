#include "walk/nav/proximity_grid.h"

#include "core/base/assertion.h"

#include <string.h>

// The side of the smallest cells, in the usual footprint's radii.
#define CELL_IN_RADII 4.0
#define MAX_CELL_COORDINATE 1e9
// Keeps a radius from shrinking as it is rounded to a float.
#define RADIUS_MARGIN 1.001
// 2^32 over the golden ratio, for multiplicative hashing.
#define HASH_MULTIPLIER 2654435769u
enum { MIN_BUCKETS = 64 }; // their number is always a power of two

bool proximity_grid_reset(ProximityGrid *proximity_grid, size_t count, double usual_radius) {
    size_t buckets = MIN_BUCKETS;
    while (buckets < 2 * count)
        buckets *= 2;
    if (!ARRAY_RESERVE(&proximity_grid->entries, count + 1) ||
        !ARRAY_RESERVE(&proximity_grid->buckets, buckets))
        return false;
    proximity_grid->entries.count = count;
    proximity_grid->buckets.count = buckets;
    memset(proximity_grid->entries.items, 0, count * sizeof *proximity_grid->entries.items);
    memset(proximity_grid->buckets.items, 0, buckets * sizeof *proximity_grid->buckets.items);
    memset(proximity_grid->max_radii, 0, sizeof proximity_grid->max_radii);
    proximity_grid->smallest_cell = CELL_IN_RADII * usual_radius;
    proximity_grid->level_count = 0;
    return true;
}

static double cell_side(const ProximityGrid *proximity_grid, int level) {
    return proximity_grid->smallest_cell * (1 << level);
}

// Rounds down without calling floor: the offset makes the value positive before it is truncated.
static int32_t cell_at(double at, double side) {
    return (int32_t)((int64_t)(clamp(at / side, -MAX_CELL_COORDINATE, MAX_CELL_COORDINATE) +
                               MAX_CELL_COORDINATE) -
                     (int64_t)MAX_CELL_COORDINATE);
}

// Only the row is scrambled, so that neighbours along x have neighbouring buckets, for the CPU's
// cache.
static uint32_t *bucket_of(const ProximityGrid *proximity_grid, int32_t x, int32_t z, int level) {
    uint32_t row = ((uint32_t)z * PROXIMITY_LEVELS + (uint32_t)level) * HASH_MULTIPLIER;
    return &proximity_grid->buckets
                .items[((row >> 8) + (uint32_t)x) & (proximity_grid->buckets.count - 1)];
}

static void unlink_entry(ProximityGrid *proximity_grid, const ProximityEntry *entry) {
    ProximityEntry *entries = proximity_grid->entries.items;
    uint32_t *link = entry->previous ? &entries[entry->previous - 1].next
                                     : bucket_of(proximity_grid, entry->cell[0], entry->cell[1],
                                                 entry->level - 1);
    ASSERT(*link && &entries[*link - 1] == entry);
    *link = entry->next;
    if (entry->next)
        entries[entry->next - 1].previous = entry->previous;
}

void proximity_grid_put(ProximityGrid *proximity_grid, uint32_t number,
                        const Footprint *footprint) {
    ASSERT(number < proximity_grid->entries.count);
    ProximityEntry *entry = &proximity_grid->entries.items[number];
    double radius = footprint_radius(footprint);
    int level = 0;
    while (level + 1 < PROXIMITY_LEVELS && 2 * radius > cell_side(proximity_grid, level))
        level++;
    proximity_grid->max_radii[level] =
        MAX(proximity_grid->max_radii[level], (float)(RADIUS_MARGIN * radius));
    proximity_grid->level_count = MAX(proximity_grid->level_count, level + 1);
    int32_t x = cell_at(footprint->x, cell_side(proximity_grid, level)),
            z = cell_at(footprint->z, cell_side(proximity_grid, level));
    entry->footprint = *footprint;
    if (entry->level == level + 1 && entry->cell[0] == x && entry->cell[1] == z)
        return;
    if (entry->level)
        unlink_entry(proximity_grid, entry);
    uint32_t *head = bucket_of(proximity_grid, x, z, level);
    *entry = (ProximityEntry){*footprint, {x, z}, 0, *head, (uint8_t)(level + 1)};
    if (*head)
        proximity_grid->entries.items[*head - 1].previous = number + 1;
    *head = number + 1;
}

void proximity_grid_free(ProximityGrid *proximity_grid) {
    ARRAY_FREE(&proximity_grid->entries);
    ARRAY_FREE(&proximity_grid->buckets);
}

static bool find_in_level(const ProximityGrid *proximity_grid, int level, Vec3 place, double range,
                          FootprintVisit *visit, void *context) {
    double side = cell_side(proximity_grid, level),
           reach = range + proximity_grid->max_radii[level];
    int32_t first_x = cell_at(place.x - reach, side), last_x = cell_at(place.x + reach, side),
            last_z = cell_at(place.z + reach, side);
    // If the range covers more cells than there are buckets, a scan of all entries is quicker.
    if (4 * reach * reach > side * side * (double)proximity_grid->buckets.count) {
        for (uint32_t i = 0; i < proximity_grid->entries.count; i++)
            if (proximity_grid->entries.items[i].level == level + 1 &&
                visit(context, i, &proximity_grid->entries.items[i].footprint))
                return true;
        return false;
    }
    for (int32_t z = cell_at(place.z - reach, side); z <= last_z; z++) {
        for (int32_t x = first_x; x <= last_x; x++) {
            for (uint32_t link = *bucket_of(proximity_grid, x, z, level); link;
                 link = proximity_grid->entries.items[link - 1].next) {
                const ProximityEntry *other = &proximity_grid->entries.items[link - 1];
                if (other->cell[0] == x && other->cell[1] == z && other->level == level + 1 &&
                    visit(context, link - 1, &other->footprint))
                    return true;
            }
        }
    }
    return false;
}

bool proximity_grid_find(const ProximityGrid *proximity_grid, Vec3 place, double range,
                         FootprintVisit *visit, void *context) {
    for (int level = 0; level < proximity_grid->level_count; level++)
        if (proximity_grid->max_radii[level] > 0 &&
            find_in_level(proximity_grid, level, place, range, visit, context))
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
