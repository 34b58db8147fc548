#include "walk/crowd/placing.h"

#include "walk/cell_query.h"
#include "walk/crowd/agent.h"
#include "walk/crowd/formation.h"

// A block is tried at this many steps each way along its approach, by about this many of its units.
enum { ADVANCE_STEPS = 4, SAMPLED_UNITS = 64 };
// Each step must make this share more of them fit.
#define GAIN_PER_STEP 0.04
// A block of which less than this share fits is ragged.
#define RAGGED_FIT 0.8

static uint32_t reached_cell_at(const PathSearch *search, Vec3 point) {
    const NavGrid *grid = search->clearance_map->grid;
    NavColumn cells = nav_grid_column(grid, nav_grid_coordinate(grid, 0, point.x),
                                      nav_grid_coordinate(grid, 1, point.z));
    uint32_t best = NO_NAV_CELL;
    for (uint32_t i = cells.first; i < cells.end; i++)
        if (path_search_has_reached(search, i) &&
            (best == NO_NAV_CELL || search->costs.items[i] < search->costs.items[best]))
            best = i;
    return best;
}

// A place with no room for another unit to pass it may be in a doorway, so it counts for half.
static double fit_at(const PathSearch *search, const Body *body, Vec3 point) {
    const double max_detour = 1.5;
    const NavGrid *grid = search->clearance_map->grid;
    uint32_t nav_cell = reached_cell_at(search, point);
    if (nav_cell == NO_NAV_CELL || search->marks.items[nav_cell] & MARK_STANDING)
        return 0;
    double straight =
        horizontal_distance(nav_grid_position(grid, search->goal), point) + formation_spacing(body);
    if (search->costs.items[nav_cell] * grid->cell > STRAIGHT_STEP * max_detour * straight)
        return 0;
    return (has_standing_room(search, nav_cell, body->turn_radius, 0) +
            has_standing_room(search, nav_cell, body->turn_radius, 2 * body->half_width)) /
           2.0;
}

double placing_advance(const Placer *placer, Group *group, const OrderedUnit *units, size_t count,
                       Vec3 shift) {
    double rear = 0, best = 0, best_score = -INFINITY;
    for (size_t i = 0; i < count; i++)
        rear = greater(rear, vec3_dot(horizontal_offset(units[i].formation_slot, group->center),
                                      group->approach));
    for (int step = ADVANCE_STEPS; step >= -ADVANCE_STEPS; step--) {
        double advance = rear * step / ADVANCE_STEPS, fit = 0, total = 0;
        for (size_t i = 0; i < count; i += count / SAMPLED_UNITS + 1) {
            Vec3 slot =
                vec3_along(vec3_add(units[i].formation_slot, shift), group->approach, advance);
            fit += units[i].body->turn_radius * fit_at(placer->search, units[i].body, slot);
            total += units[i].body->turn_radius;
        }
        double score = fit / total - GAIN_PER_STEP * abs(step);
        if (score <= best_score)
            continue;
        best = advance;
        best_score = score;
        group->is_ragged = count > 1 && fit < RAGGED_FIT * total;
    }
    return best;
}

static bool overlaps(void *own, uint32_t slot, const Footprint *other) {
    (void)slot;
    return other->round > 0 ? footprint_disc_overlaps(other, own) : footprints_overlap(own, other);
}

// Units may stand closer than they can turn, so an arrangement claims their true footprints.
static bool claim_exactly(const Placer *placer, OrderedUnit *unit, Vec3 shift) {
    const ClearanceMap *clearance_map = placer->search->clearance_map;
    GroundPose pose = {vec3_add(unit->formation_slot, shift), unit->facing, NO_NAV_CELL};
    pose.nav_cell = reached_cell_at(placer->search, pose.foot);
    if (!has_standing_room(placer->search, pose.nav_cell,
                           lesser(unit->body->half[0], unit->body->half[1]), 0) ||
        !ground_pose_fits(&pose, unit->body, clearance_map, 0))
        return false;
    pose.foot.y = clearance_map->grid->nav_cells.items[pose.nav_cell].y;
    Footprint footprint = footprint_at(unit->body, pose.foot, pose.ahead);
    if (proximity_grid_find(placer->claims, pose.foot, unit->body->turn_radius, overlaps,
                            &footprint))
        return false;
    claims_assign(placer, unit, pose.nav_cell, pose.foot);
    proximity_grid_put(placer->claims, unit->slot, &footprint);
    return true;
}

static void claim_nearby(const Placer *placer, OrderedUnit *unit, Vec3 shift,
                         double most_spacings) {
    // In spacings, to the side and ahead. Each is tried on both sides.
    static const double offsets[][2] = {{0.25, 0},     {0, 0.25}, {0, -0.25}, {0.25, 0.25},
                                        {0.25, -0.25}, {0.5, 0},  {0, 0.5},   {0, -0.5},
                                        {1, 0},        {0, -1},   {0, 1},     {1, -1},
                                        {1, 1},        {2, 0},    {2, -1},    {0, -2}};
    double spacing = formation_spacing(unit->body);
    Vec3 ahead = unit->facing;
    for (size_t i = 0; i < COUNT_OF(offsets) && offsets[i][0] <= most_spacings; i++)
        for (int side = offsets[i][0] > 0 ? -1 : 1; side <= 1; side += 2)
            if (claims_try_formation_slot(
                    placer, unit,
                    vec3_along(vec3_along(shift, ahead, offsets[i][1] * spacing), side_of(ahead),
                               side * offsets[i][0] * spacing)))
                return;
}

// On ragged ground, a slot with room for a vehicle is too often one that it can hardly get to.
static bool has_slot(const Group *group, const OrderedUnit *unit) {
    return !group->is_ragged || !body_is_vehicle(unit->body);
}

void placing_claim_slots(const Placer *placer, const Group *group, OrderedUnit **units,
                         size_t count, Vec3 shift) {
    for (size_t i = 0; i < count; i++)
        if (has_slot(group, units[i]))
            (group->rules.keeps_arrangement ? claim_exactly
                                            : claims_try_formation_slot)(placer, units[i], shift);
    for (size_t i = 0; i < count; i++)
        if (units[i]->nav_cell == NO_NAV_CELL && has_slot(group, units[i]))
            claim_nearby(placer, units[i], shift, group->is_ragged ? 0.5 : INFINITY);
}
