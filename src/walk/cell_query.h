// Finds nav cells near a position where a unit can start, stand or turn. Each query reads the
// clearance map and the marks of a prepared PathSearch, and changes nothing. A query for a cell
// returns NO_NAV_CELL if it finds none. Radii are world-space distances.
#pragma once

#include "walk/nav/path_search.h"
#include "walk/ordered_unit.h"

// The cell at which a unit standing at `foot` joins the grid: the one under it, or one that it can
// get to from there without crossing a wall; failing that, the nearest that it may cross.
uint32_t cell_query_start(const PathSearch *search, Vec3 foot, double turn_radius);
// The nearest cell with no roof over it that the unit may cross, even if a wall is in between.
uint32_t cell_query_way_out(const PathSearch *search, Vec3 foot, double turn_radius);
// The nearest unoccupied cell of the whole grid with room for a unit to stand and turn.
uint32_t cell_query_nearest_anywhere(const PathSearch *search, Vec3 wanted, double turn_radius);
// As cell_query_nearest_anywhere, but only among the cells that the search has reached.
uint32_t cell_query_nearest_reached(const PathSearch *search, Vec3 wanted, double turn_radius);

// The heading nearest to `unit->facing` in which a long unit fits at `place`, which is in
// `nav_cell`. Returns the zero vector if there is none, or if the unit is no longer than it is
// wide and the search's tuning does not wedge tightly.
Vec3 cell_query_fitting_heading(const PathSearch *search, const OrderedUnit *unit,
                                uint32_t nav_cell, Vec3 place);
// The cell under `place`, if it is unoccupied and cell_query_fitting_heading finds a heading there.
uint32_t cell_query_wedged_at(const PathSearch *search, const OrderedUnit *unit, Vec3 place);

// Chamfer distances are up to this many times the true ones.
#define CHAMFER_SLACK 1.07

// Whether a disc, centred `offset` from the cell's centre, is clear of all edges and steps.
static inline bool has_standing_room(const PathSearch *search, uint32_t nav_cell, double radius,
                                     double offset) {
    const ClearanceMap *clearance_map = search->clearance_map;
    return path_search_may_cross(search, nav_cell) &&
           clearance_map->standing_clearance[nav_cell] * clearance_map->grid->cell >=
               STRAIGHT_STEP * (CHAMFER_SLACK * radius + offset);
}
