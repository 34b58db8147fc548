#include "walk/legacy/path_following.h"

// How many cells of the shared route a walker looks ahead.
enum { LOOKAHEAD_CELLS = 128 };
// The search for the furthest visible cell stops once it is within one part in this many.
enum { LOOKAHEAD_PRECISION = 8 };
// A branch is tested for a line of sight in batches of this many cells.
enum { BRANCH_BATCH = 6 };
// A line of up to this many cells needs only the minimum clearance.
enum { SHORT_LINE_CELLS = 3 };

// Whether the units fit all along a line, from `start` in the cell `from` to `end` in the cell
// `to`. Only the ground counts, and not what stands on it.
static bool is_walkable_between(const FlowField *flow_field, uint32_t from, Vec3 start, uint32_t to,
                                Vec3 end) {
    const TraceFilter filter = {.clearance = flow_field->need.minimum};
    return clearance_map_trace(flow_field->clearance_map, from, start, end, &filter) == to;
}

// The line-of-sight test. A short cut must not undo what the search paid to avoid, so a long line
// also needs as much clearance as its ends have, up to the preferred; and it may brush an ally only
// if something stands near one of its ends.
static bool is_clear_between(const FlowField *flow_field, uint32_t from, Vec3 start, uint32_t to,
                             Vec3 end) {
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    if (horizontal_distance(start, end) <= SHORT_LINE_CELLS * clearance_map->grid->cell)
        return is_walkable_between(flow_field, from, start, to, end);

    int end_clearance = MIN(clearance_map->clearance[from], clearance_map->clearance[to]);
    int clearance = MIN(end_clearance, flow_field->need.preferred);
    int end_standing = MAX(flow_field_mark(flow_field, from) & MARK_STANDING,
                           flow_field_mark(flow_field, to) & MARK_STANDING);
    const TraceFilter filter = {.clearance = (uint16_t)MAX(clearance, flow_field->need.minimum),
                                .marks = flow_field->marks,
                                .first = flow_field->first,
                                .end = flow_field->end,
                                .mask = MARK_STANDING,
                                .max_mark = (uint8_t)MIN(end_standing, BESIDE_ALLY)};
    return clearance_map_trace(clearance_map, from, start, end, &filter) == to;
}

static bool sees(const Walker *walker, uint32_t nav_cell) {
    const FlowField *flow_field = walker->leg->flow_field;
    return is_clear_between(flow_field, walker->nav_cell, walker->foot, nav_cell,
                            nav_grid_position(flow_field->clearance_map->grid, nav_cell));
}

static void set_target(Walker *walker, uint32_t nav_cell) {
    walker->target_cell = nav_cell;
    walker->target = nav_grid_position(walker->leg->flow_field->clearance_map->grid, nav_cell);
}

// Whether the walker has a branch, and is near enough to the goal to look for it.
static bool may_turn_off(const Walker *walker) {
    const FlowField *flow_field = walker->leg->flow_field;
    if (!(flow_field_mark(flow_field, walker->leg->nav_cell) & MARK_REACHED))
        return false;
    Vec3 goal = nav_grid_position(flow_field->clearance_map->grid, flow_field->goal);
    return horizontal_distance(walker->foot, goal) <= flow_field->spread;
}

// Targets the visible cell of the walker's branch that is nearest to its place, and returns whether
// the walker now has a target on the branch. Once there, it never gives up a target for one further
// from its place, or two targets could draw it to and fro for ever.
static bool target_branch(Walker *walker) {
    const FlowField *flow_field = walker->leg->flow_field;
    if (!walker->branch_steps && !may_turn_off(walker))
        return false;
    uint32_t max_steps = walker->branch_steps ? walker->branch_steps : UINT32_MAX;
    uint32_t batch[BRANCH_BATCH], at = walker->leg->nav_cell;
    for (uint32_t steps = 0, count = 0; at != NO_NAV_CELL && steps < max_steps; steps += count) {
        for (count = 0; count < BRANCH_BATCH && at != NO_NAV_CELL && steps + count < max_steps;
             at = flow_field_next(flow_field, at))
            batch[count++] = at;
        // A batch whose last cell is hidden is skipped, unless that cell is the present target.
        bool ends_at_target = steps + count == max_steps;
        if (!ends_at_target && !sees(walker, batch[count - 1]))
            continue;
        for (uint32_t i = 0; i < count; i++) {
            if (sees(walker, batch[i])) {
                set_target(walker, batch[i]);
                walker->branch_steps = steps + i + 1;
                return true;
            }
        }
    }
    // It keeps its old target unless a wall has come between them.
    if (walker->branch_steps) {
        Vec3 old = nav_grid_position(flow_field->clearance_map->grid, walker->target_cell);
        if (is_walkable_between(flow_field, walker->nav_cell, walker->foot, walker->target_cell,
                                old)) {
            set_target(walker, walker->target_cell);
            return true;
        }
    }
    walker->branch_steps = 0;
    return false;
}

// Shifts the target sideways by the walker's offset in the formation, if there is room. So in the
// open each walker keeps to its own lane, and they do not all crowd on to the route's one line.
static void keep_lane(Walker *walker) {
    const FlowField *flow_field = walker->leg->flow_field;
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    Vec3 side = side_of(vec3_normalize(horizontal_offset(walker->foot, walker->target)));
    Vec3 offset = horizontal_offset(nav_grid_position(clearance_map->grid, flow_field->goal),
                                    walker->leg->place);
    double max_shift = horizontal_distance(walker->foot, walker->target) / 2;
    Vec3 target =
        vec3_along(walker->target, side, clamp(vec3_dot(offset, side), -max_shift, max_shift));
    uint32_t beside =
        clearance_map_trace(clearance_map, walker->target_cell, walker->target, target,
                            &(TraceFilter){.clearance = flow_field->need.preferred});
    if (beside != NO_NAV_CELL &&
        is_clear_between(flow_field, walker->nav_cell, walker->foot, beside, target))
        walker->target = target;
}

// The index of about the furthest of `cells` that the walker sees, or 0 if it sees none. Halves the
// distance until one is visible, and then bisects.
static int furthest_visible(const Walker *walker, const uint32_t *cells, int count) {
    ASSERT(count > 0);
    int visible = count - 1, hidden = count;
    for (; visible > 0 && !sees(walker, cells[visible]); visible /= 2)
        hidden = visible;
    while (hidden - visible > 1 + visible / LOOKAHEAD_PRECISION) {
        int middle = (visible + hidden) / 2;
        if (sees(walker, cells[middle]))
            visible = middle;
        else
            hidden = middle;
    }
    return visible;
}

static void target_shared_route(Walker *walker) {
    const FlowField *flow_field = walker->leg->flow_field;
    uint32_t cells[LOOKAHEAD_CELLS];
    int count = 0;
    // A walker that was pushed off the cells that the search reached goes on from its last target.
    bool is_on_field = flow_field_mark(flow_field, walker->nav_cell) & MARK_REACHED;
    uint32_t at = is_on_field ? flow_field_next(flow_field, walker->nav_cell) : walker->target_cell;
    for (; at != NO_NAV_CELL && count < LOOKAHEAD_CELLS; at = flow_field_next(flow_field, at))
        cells[count++] = at;
    if (!count) { // it is at the goal
        walker->target = walker->leg->place;
        return;
    }
    int furthest = furthest_visible(walker, cells, count);
    set_target(walker, cells[furthest]);
    if (furthest == LOOKAHEAD_CELLS - 1)
        keep_lane(walker);
}

// Once the walker has seen its place, only a wall can hide that again.
static bool sees_place(const Walker *walker) {
    const WalkerLeg *leg = walker->leg;
    if (is_clear_between(leg->flow_field, walker->nav_cell, walker->foot, leg->nav_cell,
                         leg->place))
        return true;
    return walker->sees_place && is_walkable_between(leg->flow_field, walker->nav_cell,
                                                     walker->foot, leg->nav_cell, leg->place);
}

void path_following_choose_target(Walker *walker) {
    ASSERT(!walker->is_off_grid);
    walker->has_target = true;
    walker->sees_place = sees_place(walker);
    if (walker->sees_place) {
        walker->target = walker->leg->place;
        return;
    }
    bool was_on_branch = walker->branch_steps > 0;
    if (target_branch(walker))
        return;
    // That failure lifted the limit on `branch_steps`, so the whole branch is worth another look.
    if (was_on_branch && target_branch(walker))
        return;
    target_shared_route(walker);
}
