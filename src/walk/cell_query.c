#include "walk/cell_query.h"

static bool is_open(const PathSearch *search, uint32_t nav_cell, double turn_radius) {
    return has_standing_room(search, nav_cell, turn_radius, 0) &&
           !(search->marks.items[nav_cell] & MARK_STANDING);
}

typedef struct {
    const PathSearch *search;
    Vec3 wanted;
    double turn_radius, highest; // with no reach, any will do that it may cross
    uint32_t best;
    double best_distance;
    bool needs_sky;
} NearestQuery;

static void consider(NearestQuery *nearest, uint32_t nav_cell) {
    const PathSearch *search = nearest->search;
    if (nearest->turn_radius > 0 ? !is_open(search, nav_cell, nearest->turn_radius)
                                 : !path_search_may_cross(search, nav_cell))
        return;
    Vec3 place = nav_grid_position(search->clearance_map->grid, nav_cell);
    double away = vec3_length(vec3_sub(place, nearest->wanted));
    if (away < nearest->best_distance && place.y <= nearest->highest &&
        !(nearest->needs_sky && is_roofed(search->clearance_map->grid, nav_cell))) {
        nearest->best_distance = away;
        nearest->best = nav_cell;
    }
}

static uint32_t search_rings(NearestQuery nearest, int max_rings) {
    const NavGrid *grid = nearest.search->clearance_map->grid;
    int column = nav_grid_coordinate(grid, 0, nearest.wanted.x),
        row = nav_grid_coordinate(grid, 1, nearest.wanted.z);
    for (int ring = 0; ring <= max_rings && (ring - 1) * grid->cell < nearest.best_distance;
         ring++) {
        for (int down = MAX(-ring, -row); down <= ring && row + down < grid->rows; down++) {
            for (int across = -ring; across <= ring; across += abs(down) == ring ? 1 : 2 * ring) {
                NavColumn cells = nav_grid_column(grid, column + across, row + down);
                for (uint32_t i = cells.first; i < cells.end; i++)
                    consider(&nearest, i);
            }
        }
    }
    return nearest.best;
}

// Ever towards more room, so never through a wall.
static uint32_t climb_clearance(const PathSearch *search, uint32_t nav_cell) {
    const ClearanceMap *clearance_map = search->clearance_map;
    while (nav_cell != NO_NAV_CELL && !path_search_may_cross(search, nav_cell)) {
        uint32_t best = NO_NAV_CELL;
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            uint32_t next = clearance_map_step(clearance_map, nav_cell, direction);
            if (next != NO_NAV_CELL &&
                clearance_map->clearance[next] >
                    clearance_map->clearance[best == NO_NAV_CELL ? nav_cell : best])
                best = next;
        }
        nav_cell = clearance_map->clearance[nav_cell] < search->need.minimum ? best : NO_NAV_CELL;
    }
    return nav_cell;
}

static int rings_within(const NavGrid *grid, double distance) {
    return 2 + (int)lesser(distance / grid->cell, MAX(grid->columns, grid->rows));
}

static double highest_start(const ClearanceMap *clearance_map, Vec3 foot) {
    return foot.y + clearance_map->step + 2 * clearance_map->grid->cell;
}

uint32_t cell_query_start(const PathSearch *search, Vec3 foot, double turn_radius) {
    const int reaches_searched = 8;
    const ClearanceMap *clearance_map = search->clearance_map;
    const NavGrid *grid = clearance_map->grid;
    uint32_t under = nav_grid_find(grid, foot);
    double highest = highest_start(clearance_map, foot);
    if (under != NO_NAV_CELL && grid->nav_cells.items[under].y <= highest &&
        (under = climb_clearance(search, under)) != NO_NAV_CELL)
        return under;
    int rings = rings_within(grid, reaches_searched * turn_radius);
    under =
        search_rings((NearestQuery){search, foot, 0, highest, NO_NAV_CELL, INFINITY, false}, rings);
    // One that was put under the ground comes up.
    return under != NO_NAV_CELL ? under
                                : search_rings((NearestQuery){search, foot, 0, INFINITY,
                                                              NO_NAV_CELL, INFINITY, false},
                                               rings);
}

uint32_t cell_query_way_out(const PathSearch *search, Vec3 foot, double turn_radius) {
    const int reaches_searched = 32;
    double highest = highest_start(search->clearance_map, foot);
    return search_rings((NearestQuery){search, foot, 0, highest, NO_NAV_CELL, INFINITY, true},
                        rings_within(search->clearance_map->grid, reaches_searched * turn_radius));
}

uint32_t cell_query_nearest_anywhere(const PathSearch *search, Vec3 wanted, double turn_radius) {
    const NavGrid *grid = search->clearance_map->grid;
    return search_rings(
        (NearestQuery){search, wanted, turn_radius, INFINITY, NO_NAV_CELL, INFINITY, false},
        MAX(grid->columns, grid->rows) + 1);
}

uint32_t cell_query_nearest_reached(const PathSearch *search, Vec3 wanted, double turn_radius) {
    NearestQuery nearest = {search, wanted, turn_radius, INFINITY, NO_NAV_CELL, INFINITY, false};
    for (size_t i = 0; i < search->reached.count; i++)
        consider(&nearest, search->reached.items[i]);
    return nearest.best;
}

// A disc as wide as it is must fit all along it.
static bool fits_facing(const PathSearch *search, const Body *body, uint32_t nav_cell, Vec3 place,
                        Vec3 ahead) {
    const ClearanceMap *clearance_map = search->clearance_map;
    const int stops = 4;
    for (int stop = -stops; stop <= stops; stop++) {
        Vec3 at = vec3_along(place, ahead, body->center[1] + (double)body->half[1] * stop / stops);
        uint32_t there =
            clearance_map_trace(clearance_map, nav_cell, place, at, &(TraceFilter){.clearance = 1});
        if (!has_standing_room(search, there, body->half_width, clearance_map->grid->cell))
            return false;
    }
    return true;
}

// The way nearest its formation's in which it fits, or zero.
Vec3 cell_query_fitting_heading(const PathSearch *search, const OrderedUnit *unit,
                                uint32_t nav_cell, Vec3 place) {
    const double cosine = 0.991444861373810, sine = 0.130526192220052; // of 7.5 degrees
    const int turns = 12;
    Vec3 directions[2] = {unit->facing, unit->facing};
    for (int i = 0; unit->body->half[1] > unit->body->half_width && i < 2 * turns + 2; i++) {
        Vec3 *direction = &directions[i % 2];
        if (fits_facing(search, unit->body, nav_cell, place, *direction))
            return vec3_unit(*direction);
        *direction =
            vec3_along(vec3_scale(*direction, cosine), side_of(*direction), i % 2 ? sine : -sine);
    }
    return (Vec3){0, 0, 0};
}

uint32_t cell_query_wedged_at(const PathSearch *search, const OrderedUnit *unit, Vec3 place) {
    const NavGrid *grid = search->clearance_map->grid;
    uint32_t nav_cell = nav_grid_find(grid, place);
    return path_search_may_cross(search, nav_cell) &&
                   !(search->marks.items[nav_cell] & MARK_STANDING) &&
                   fabs(grid->nav_cells.items[nav_cell].y - place.y) <=
                       search->clearance_map->step &&
                   vec3_length(cell_query_fitting_heading(search, unit, nav_cell, place)) > 0
               ? nav_cell
               : NO_NAV_CELL;
}
