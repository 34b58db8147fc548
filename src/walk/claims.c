#include "walk/claims.h"

#include "walk/cell_query.h"

// The route from the goal to a formation slot may be this many times the straight distance, plus a
// few turn radii. Any longer, and the slot is probably behind a wall.
#define MAX_DETOUR 1.5
#define DETOUR_RADII 4.0

static bool overlaps(void *disc, uint32_t slot, const Footprint *other) {
    (void)slot;
    return footprint_disc_overlaps(disc, other);
}

static bool overlaps_standing(void *context, uint32_t number, const Footprint *other) {
    return other->round == 0 && overlaps(context, number, other);
}

// On a slope, a leaning body's top hangs out beyond its footprint. Returns whether that would touch
// a standing entity. Other claims do not count, since those units will lean the same way.
static bool leans_on_something(const Placer *placer, const Body *body, uint32_t nav_cell,
                               Footprint footprint) {
    const NavGrid *grid = placer->search->clearance_map->grid;
    double slope = lesser(grid->nav_cells.items[nav_cell].rise / grid->cell, MAX_GROUND_SLOPE);
    footprint.round += (float)(body->height * slope);
    return body->leans && slope > 0 &&
           proximity_grid_find(placer->claims, (Vec3){footprint.x, 0, footprint.z}, footprint.round,
                               overlaps_standing, &footprint);
}

void claims_assign(const Placer *placer, OrderedUnit *unit, uint32_t nav_cell, Vec3 place) {
    ASSERT(nav_cell != NO_NAV_CELL);
    Footprint footprint = footprint_of_disc(place, unit->body->turn_radius, unit->body->height);
    proximity_grid_put(placer->claims, unit->slot, &footprint);
    unit->place = place;
    unit->nav_cell = nav_cell;
}

// Claims the place if the unit has room there and it is free, and returns whether it did. With
// `may_wedge`, a long unit may take a place where it fits but cannot turn.
static bool claim(const Placer *placer, OrderedUnit *unit, uint32_t nav_cell, Vec3 place,
                  bool may_wedge) {
    const NavGrid *grid = placer->search->clearance_map->grid;
    const Body *body = unit->body;
    place.y = grid->nav_cells.items[nav_cell].y;
    Footprint footprint = footprint_of_disc(place, body->turn_radius, body->height);
    bool may_turn =
        has_standing_room(placer->search, nav_cell, body->turn_radius,
                          horizontal_distance(nav_grid_position(grid, nav_cell), place));
    Vec3 facing = unit->facing;
    if (!may_turn) {
        if (!may_wedge)
            return false;
        facing = cell_query_fitting_heading(placer->search, unit, nav_cell, place);
        if (vec3_length(facing) == 0)
            return false;
    }
    for (size_t i = 0; i < placer->kept_clear_count; i++)
        if (footprint_disc_overlaps(&footprint, &placer->kept_clear[i]))
            return false;
    if (proximity_grid_find(placer->claims, place, body->turn_radius, overlaps, &footprint) ||
        leans_on_something(placer, body, nav_cell, footprint))
        return false;
    unit->facing = facing;
    unit->is_wedged = !may_turn;
    claims_assign(placer, unit, nav_cell, place);
    return true;
}

bool claims_try_formation_slot(const Placer *placer, OrderedUnit *unit, Vec3 shift) {
    const PathSearch *search = placer->search;
    const NavGrid *grid = search->clearance_map->grid;
    Vec3 formation_slot = vec3_add(unit->formation_slot, shift);
    NavColumn cells = nav_grid_column(grid, nav_grid_coordinate(grid, 0, formation_slot.x),
                                      nav_grid_coordinate(grid, 1, formation_slot.z));
    double max_length =
        MAX_DETOUR * horizontal_distance(nav_grid_position(grid, search->goal), formation_slot) +
        DETOUR_RADII * unit->body->turn_radius + 2 * grid->cell;
    for (uint32_t i = cells.first; i < cells.end; i++)
        if (path_search_has_reached(search, i) &&
            (placer->allows_detours ||
             search->costs.items[i] * grid->cell <= STRAIGHT_STEP * max_length) &&
            claim(placer, unit, i, formation_slot, true))
            return true;
    return false;
}

bool claims_try_nearest(const Placer *placer, OrderedUnit *unit, size_t *next, size_t end) {
    const PathSearch *search = placer->search;
    for (; *next < end; ++*next) {
        uint32_t nav_cell = search->reached.items[*next];
        if (claim(placer, unit, nav_cell, nav_grid_position(search->clearance_map->grid, nav_cell),
                  placer->wedges_nearest))
            return true;
    }
    return false;
}

bool claims_try_here(const Placer *placer, OrderedUnit *unit) {
    // To the unit's side and ahead of it: forwards first, and backwards last.
    static const double directions[][2] = {{0, 1},  {0.7071, 0.7071},  {-0.7071, 0.7071},  {1, 0},
                                           {-1, 0}, {0.7071, -0.7071}, {-0.7071, -0.7071}, {0, -1}};
    static const double rings[] = {0, 0.25, 0.5, 1, 1.5, 2, 3}; // in turn radii
    const size_t per_ring = COUNT_OF(directions);
    const ClearanceMap *clearance_map = placer->search->clearance_map;
    const TraceFilter filter = {.clearance = placer->search->need.minimum};
    const Body *body = unit->body;
    Vec3 start = nav_grid_position(clearance_map->grid, unit->start);
    Vec3 from =
        horizontal_distance(start, unit->from) < clearance_map->grid->cell ? unit->from : start;
    // The first ring is a single point, so it is tried only once.
    for (size_t i = per_ring - 1; i < per_ring * COUNT_OF(rings); i++) {
        const double *local = directions[i % per_ring];
        Vec3 direction =
            vec3_along(vec3_scale(side_of(body->ahead), local[0]), body->ahead, local[1]);
        Vec3 place = vec3_along(from, direction, rings[i / per_ring] * body->turn_radius);
        uint32_t nav_cell = clearance_map_trace(clearance_map, unit->start, from, place, &filter);
        if (nav_cell != NO_NAV_CELL && claim(placer, unit, nav_cell, place, true))
            return true;
    }
    return false;
}
