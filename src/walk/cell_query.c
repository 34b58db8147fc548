#include "walk/cell_query.h"

// How far a query for a start, and one for a way out, looks; in turn radii.
enum { START_SEARCH_RADII = 8, WAY_OUT_SEARCH_RADII = 32 };

// For a tight fit, the last disc along a body is this share of its radius from the end.
#define END_DISC_SHARE 0.75

// Whether a unit can stand and turn in the cell, with no standing entity near.
static bool is_open(const PathSearch *search, uint32_t nav_cell, double turn_radius) {
    return has_standing_room(search, nav_cell, turn_radius, 0) &&
           !(search->marks.items[nav_cell] & MARK_STANDING);
}

// A search for the acceptable cell that is nearest to `wanted`.
typedef struct {
    const PathSearch *search;
    Vec3 wanted;
    double turn_radius; // if 0, any cell that the unit may cross is acceptable
    double highest;     // cells above this y are refused
    bool needs_sky;     // cells with a roof are refused
    uint32_t best;      // so far, or NO_NAV_CELL
    double best_distance;
} NearestQuery;

static NearestQuery nearest_query(const PathSearch *search, Vec3 wanted, double turn_radius,
                                  double highest) {
    return (NearestQuery){
        search, wanted, turn_radius, highest, .best = NO_NAV_CELL, .best_distance = INFINITY};
}

static void consider(NearestQuery *nearest, uint32_t nav_cell) {
    const PathSearch *search = nearest->search;
    bool fits = nearest->turn_radius > 0 ? is_open(search, nav_cell, nearest->turn_radius)
                                         : path_search_may_cross(search, nav_cell);
    if (!fits)
        return;
    Vec3 place = nav_grid_position(search->clearance_map->grid, nav_cell);
    double away = vec3_length(vec3_sub(place, nearest->wanted));
    if (away < nearest->best_distance && place.y <= nearest->highest &&
        !(nearest->needs_sky && is_roofed(search->clearance_map->grid, nav_cell))) {
        nearest->best_distance = away;
        nearest->best = nav_cell;
    }
}

// Looks through square rings of columns, outwards, until no ring can hold a nearer cell.
static uint32_t search_rings(NearestQuery nearest, int max_rings) {
    const NavGrid *grid = nearest.search->clearance_map->grid;
    int column = nav_grid_coordinate(grid, 0, nearest.wanted.x),
        row = nav_grid_coordinate(grid, 1, nearest.wanted.z);
    for (int ring = 0; ring <= max_rings && (ring - 1) * grid->cell < nearest.best_distance;
         ring++) {
        for (int down = MAX(-ring, -row); down <= ring && row + down < grid->rows; down++) {
            // Between its first and last rows, a ring has only its two ends.
            int stride = abs(down) == ring ? 1 : 2 * ring;
            for (int across = -ring; across <= ring; across += stride) {
                NavColumn cells = nav_grid_column(grid, column + across, row + down);
                for (uint32_t i = cells.first; i < cells.end; i++)
                    consider(&nearest, i);
            }
        }
    }
    return nearest.best;
}

// Goes from a cell that is too near an edge to one that the unit may cross, always towards more
// clearance and so never through a wall. Returns NO_NAV_CELL at a dead end, or if an entity blocks
// it.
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

// A unit does not start on a surface that is well above its foot.
static double highest_start(const ClearanceMap *clearance_map, Vec3 foot) {
    return foot.y + clearance_map->step + 2 * clearance_map->grid->cell;
}

uint32_t cell_query_start(const PathSearch *search, Vec3 foot, double turn_radius) {
    const NavGrid *grid = search->clearance_map->grid;
    double highest = highest_start(search->clearance_map, foot);
    uint32_t under = nav_grid_find(grid, foot), start = NO_NAV_CELL;
    if (under != NO_NAV_CELL && grid->nav_cells.items[under].y <= highest)
        start = climb_clearance(search, under);
    int rings = rings_within(grid, START_SEARCH_RADII * turn_radius);
    if (start == NO_NAV_CELL)
        start = search_rings(nearest_query(search, foot, 0, highest), rings);
    if (start == NO_NAV_CELL) // a unit that was put under the ground comes up
        start = search_rings(nearest_query(search, foot, 0, INFINITY), rings);
    return start;
}

uint32_t cell_query_way_out(const PathSearch *search, Vec3 foot, double turn_radius) {
    const ClearanceMap *clearance_map = search->clearance_map;
    NearestQuery nearest = nearest_query(search, foot, 0, highest_start(clearance_map, foot));
    nearest.needs_sky = true;
    return search_rings(nearest,
                        rings_within(clearance_map->grid, WAY_OUT_SEARCH_RADII * turn_radius));
}

uint32_t cell_query_nearest_anywhere(const PathSearch *search, Vec3 wanted, double turn_radius) {
    const NavGrid *grid = search->clearance_map->grid;
    return search_rings(nearest_query(search, wanted, turn_radius, INFINITY),
                        MAX(grid->columns, grid->rows) + 1);
}

uint32_t cell_query_nearest_reached(const PathSearch *search, Vec3 wanted, double turn_radius) {
    NearestQuery nearest = nearest_query(search, wanted, turn_radius, INFINITY);
    for (size_t i = 0; i < search->reached.count; i++)
        consider(&nearest, search->reached.items[i]);
    return nearest.best;
}

// Whether the body fits at `place` while it faces `ahead`. Tests a disc of its width at several
// stops along its length.
static bool fits_facing(const PathSearch *search, const Body *body, uint32_t nav_cell, Vec3 place,
                        Vec3 ahead) {
    const ClearanceMap *clearance_map = search->clearance_map;
    const int stops = 4;
    double reach = search->tuning.wedges_tightly
                       ? greater(body->half[1] - END_DISC_SHARE * body->half_width, 0)
                       : body->half[1];
    for (int stop = -stops; stop <= stops; stop++) {
        Vec3 at = vec3_along(place, ahead, body->center[1] + reach * stop / stops);
        uint32_t there =
            clearance_map_trace(clearance_map, nav_cell, place, at, &(TraceFilter){.clearance = 1});
        if (!has_standing_room(search, there, body->half_width,
                               search->tuning.wedges_tightly ? 0 : clearance_map->grid->cell))
            return false;
    }
    return true;
}

// Tries headings to each side in turn, in steps of 7.5 degrees up to a right angle.
Vec3 cell_query_fitting_heading(const PathSearch *search, const OrderedUnit *unit,
                                uint32_t nav_cell, Vec3 place) {
    const double cosine = 0.991444861373810, sine = 0.130526192220052; // of one step
    const int steps = 12;
    bool may_wedge = search->tuning.wedges_tightly || unit->body->half[1] > unit->body->half_width;
    Vec3 headings[2] = {unit->facing, unit->facing};
    for (int step = 0; may_wedge && step <= steps; step++) {
        for (int side = 0; side < 2; side++) {
            Vec3 heading = headings[side];
            if (fits_facing(search, unit->body, nav_cell, place, heading))
                return vec3_normalize(heading);
            headings[side] =
                vec3_along(vec3_scale(heading, cosine), side_of(heading), side ? sine : -sine);
        }
    }
    return (Vec3){0, 0, 0};
}

uint32_t cell_query_wedged_at(const PathSearch *search, const OrderedUnit *unit, Vec3 place) {
    const NavGrid *grid = search->clearance_map->grid;
    uint32_t nav_cell = nav_grid_find(grid, place);
    if (!path_search_may_cross(search, nav_cell) || search->marks.items[nav_cell] & MARK_STANDING)
        return NO_NAV_CELL;
    bool is_at_height =
        fabs(grid->nav_cells.items[nav_cell].y - place.y) <= search->clearance_map->step;
    bool fits =
        is_at_height && vec3_length(cell_query_fitting_heading(search, unit, nav_cell, place)) > 0;
    return fits ? nav_cell : NO_NAV_CELL;
}
