#include "walk/size_class.h"

#include "walk/cell_query.h"

// An island is a connected part of the grid. Units on any more islands than this stay where they
// are.
enum { MAX_ISLANDS = 512 };

size_t size_class_gather_reached(const SizeClass *size_class) {
    size_t end = size_class->count;
    for (size_t i = size_class->count; i-- > 0;) {
        OrderedUnit *unit = size_class->units[i];
        if (path_search_has_reached(size_class->placer.search, unit->start)) {
            size_class->units[i] = size_class->units[--end];
            size_class->units[end] = unit;
        }
    }
    return size_class->count - end;
}

// If every cell of the island that the search has flooded has a roof, its units were put inside
// something, and are given starts outside it. Returns whether any start was moved.
static bool move_starts_outside(const SizeClass *size_class) {
    const PathSearch *search = size_class->placer.search;
    bool has_any = false;
    for (size_t i = 0; i < search->reached.count; i++)
        if (!is_roofed(search->clearance_map->grid, search->reached.items[i]))
            return false;
    for (size_t i = 0; i < size_class->count; i++) {
        OrderedUnit *unit = size_class->units[i];
        uint32_t outside = path_search_has_reached(search, unit->start)
                               ? cell_query_way_out(search, unit->from, size_class->turn_radius)
                               : NO_NAV_CELL;
        has_any |= outside != NO_NAV_CELL;
        unit->start = outside == NO_NAV_CELL ? unit->start : outside;
    }
    return has_any;
}

// The cell nearest to `goal` where the units can stand, or NO_NAV_CELL: in the whole grid if
// `is_anywhere`, or else among the cells that the search has reached.
static uint32_t goal_cell_for(const SizeClass *size_class, Vec3 goal, bool is_anywhere) {
    const PathSearch *search = size_class->placer.search;
    uint32_t under = cell_query_wedged_at(search, size_class->units[0], goal);
    if (under != NO_NAV_CELL && (is_anywhere || path_search_has_reached(search, under)))
        return under;
    return is_anywhere ? cell_query_nearest_anywhere(search, goal, size_class->turn_radius)
                       : cell_query_nearest_reached(search, goal, size_class->turn_radius);
}

bool size_class_send(SizeClass *size_class, Vec3 goal, SendToCell *send_to, void *context) {
    PathSearch *search = size_class->placer.search;
    uint32_t nav_cell = size_class->count ? goal_cell_for(size_class, goal, true) : NO_NAV_CELL;
    if (nav_cell == NO_NAV_CELL)
        return true;
    if (!send_to(context, size_class, goal, nav_cell))
        return false;
    // Any units that are left cannot reach the goal. Flood their islands one at a time, and send
    // each island's units to its nearest point. If both the goal's island and theirs touch the
    // grid's border, the two may be joined outside it.
    bool is_goal_open = size_class->count && path_search_is_at_edge(search);
    for (int islands = 0; size_class->count && islands < MAX_ISLANDS; islands++) {
        if (!path_search_start(search, size_class->units[0]->start) ||
            !path_search_flood(search, UINT32_MAX))
            return false;
        if (move_starts_outside(size_class))
            continue;
        size_class->is_cut_off |= is_goal_open && path_search_is_at_edge(search);
        nav_cell = goal_cell_for(size_class, goal, false);
        if (nav_cell == NO_NAV_CELL)
            size_class->count -= size_class_gather_reached(size_class);
        else if (!send_to(context, size_class, goal, nav_cell))
            return false;
    }
    return true;
}
