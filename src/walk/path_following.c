#include "walk/path_following.h"

// How many cells of the shared route a unit looks ahead.
enum { LOOKAHEAD_CELLS = 128 };
// The search for the furthest visible cell stops once it is within one part in this many.
enum { LOOKAHEAD_PRECISION = 8 };
// A branch is tested for a line of sight in batches of this many cells.
enum { BRANCH_BATCH = 6 };
// A line of up to this many cells needs only the minimum clearance.
enum { SHORT_LINE_CELLS = 3 };

// Whether the unit fits all along the line to `point`, which is in `nav_cell`. Only the ground
// counts, and not what stands on it.
static bool is_walkable_to(const Follower *follower, uint32_t nav_cell, Vec3 point) {
    const FlowField *flow_field = follower->flow_field;
    const TraceFilter filter = {.clearance = flow_field->need.minimum};
    return clearance_map_trace(flow_field->clearance_map, follower->nav_cell, follower->foot, point,
                               &filter) == nav_cell;
}

// A short cut must not undo what the search paid to avoid, so a long line also needs as much
// clearance as its ends have, up to the preferred; and it may meet an ally only if something stands
// near one of its ends.
static TraceFilter sight_filter(const Follower *follower, uint32_t to) {
    const FlowField *flow_field = follower->flow_field;
    const uint16_t *clearances = flow_field->clearance_map->clearance;
    int end_clearance = MIN(clearances[follower->nav_cell], clearances[to]);
    int clearance = MIN(end_clearance, flow_field->need.preferred);
    bool is_near_standing =
        (flow_field_mark(flow_field, follower->nav_cell) | flow_field_mark(flow_field, to)) &
        MARK_STANDING;
    return (TraceFilter){.clearance = (uint16_t)MAX(clearance, flow_field->need.minimum),
                         .marks = flow_field->marks,
                         .first = flow_field->first,
                         .end = flow_field->end,
                         .mask = MARK_STANDING,
                         .max_mark = is_near_standing ? follower->worst_standing : 0};
}

bool follower_sees(const Follower *follower, uint32_t nav_cell, Vec3 point) {
    const ClearanceMap *clearance_map = follower->flow_field->clearance_map;
    if (horizontal_distance(follower->foot, point) <= SHORT_LINE_CELLS * clearance_map->grid->cell)
        return is_walkable_to(follower, nav_cell, point);
    TraceFilter filter = sight_filter(follower, nav_cell);
    return clearance_map_trace(clearance_map, follower->nav_cell, follower->foot, point, &filter) ==
           nav_cell;
}

static bool sees(const Follower *follower, uint32_t nav_cell) {
    return follower_sees(follower, nav_cell,
                         nav_grid_position(follower->flow_field->clearance_map->grid, nav_cell));
}

static void set_target(Course *course, const Follower *follower, uint32_t nav_cell) {
    course->target_cell = nav_cell;
    course->target = nav_grid_position(follower->flow_field->clearance_map->grid, nav_cell);
}

// Whether the unit has a branch, and is near enough to the goal to look for it.
static bool may_turn_off(const Follower *follower) {
    const FlowField *flow_field = follower->flow_field;
    if (!(flow_field_mark(flow_field, follower->place_cell) & MARK_REACHED))
        return false;
    Vec3 goal = nav_grid_position(flow_field->clearance_map->grid, flow_field->goal);
    return horizontal_distance(follower->foot, goal) <= flow_field->spread;
}

// Targets the visible cell of the unit's branch that is nearest to its place, and returns whether
// the unit now has a target on the branch. Once there, it never gives up a target for one further
// from its place, or two targets could draw it to and fro for ever.
static bool target_branch(Course *course, const Follower *follower) {
    const FlowField *flow_field = follower->flow_field;
    if (!course->branch_steps && !may_turn_off(follower))
        return false;
    uint32_t max_steps = course->branch_steps ? course->branch_steps : UINT32_MAX;
    uint32_t batch[BRANCH_BATCH], at = follower->place_cell;
    for (uint32_t steps = 0, count = 0; at != NO_NAV_CELL && steps < max_steps; steps += count) {
        for (count = 0; count < BRANCH_BATCH && at != NO_NAV_CELL && steps + count < max_steps;
             at = flow_field_next(flow_field, at))
            batch[count++] = at;
        // A batch whose last cell is hidden is skipped, unless that cell is the present target.
        bool ends_at_target = steps + count == max_steps;
        if (!ends_at_target && !sees(follower, batch[count - 1]))
            continue;
        for (uint32_t i = 0; i < count; i++) {
            if (sees(follower, batch[i])) {
                set_target(course, follower, batch[i]);
                course->branch_steps = steps + i + 1;
                return true;
            }
        }
    }
    // It keeps its old target unless a wall has come between them.
    if (course->branch_steps) {
        Vec3 old = nav_grid_position(flow_field->clearance_map->grid, course->target_cell);
        if (is_walkable_to(follower, course->target_cell, old)) {
            set_target(course, follower, course->target_cell);
            return true;
        }
    }
    course->branch_steps = 0;
    return false;
}

// The index of about the furthest of `cells` that the unit sees, or 0 if it sees none. Halves the
// distance until one is visible, and then bisects.
static int furthest_visible(const Follower *follower, const uint32_t *cells, int count) {
    ASSERT(count > 0);
    int visible = count - 1, hidden = count;
    for (; visible > 0 && !sees(follower, cells[visible]); visible /= 2)
        hidden = visible;
    while (hidden - visible > 1 + visible / LOOKAHEAD_PRECISION) {
        int middle = (visible + hidden) / 2;
        if (sees(follower, cells[middle]))
            visible = middle;
        else
            hidden = middle;
    }
    return visible;
}

bool course_follow_flow(Course *course, const Follower *follower) {
    const FlowField *flow_field = follower->flow_field;
    uint32_t cells[LOOKAHEAD_CELLS];
    int count = 0;
    // A unit that was pushed off the cells that the search reached goes on from its last target.
    bool is_on_field = flow_field_mark(flow_field, follower->nav_cell) & MARK_REACHED;
    uint32_t at =
        is_on_field ? flow_field_next(flow_field, follower->nav_cell) : course->target_cell;
    for (; at != NO_NAV_CELL && count < LOOKAHEAD_CELLS; at = flow_field_next(flow_field, at))
        cells[count++] = at;
    if (!count) { // it is at the goal
        course->target = follower->place;
        return false;
    }
    int furthest = furthest_visible(follower, cells, count);
    set_target(course, follower, cells[furthest]);
    return furthest == LOOKAHEAD_CELLS - 1;
}

// Once the unit has seen its place, only a wall can hide that again.
bool course_see_place(Course *course, const Follower *follower) {
    course->sees_place =
        follower_sees(follower, follower->place_cell, follower->place) ||
        (course->sees_place && is_walkable_to(follower, follower->place_cell, follower->place));
    if (course->sees_place)
        course->target = follower->place;
    return course->sees_place;
}

bool course_head_for_place(Course *course, const Follower *follower) {
    if (course_see_place(course, follower))
        return true;
    bool was_on_branch = course->branch_steps > 0;
    if (target_branch(course, follower))
        return true;
    // That failure lifted the limit on `branch_steps`, so the whole branch is worth another look.
    return was_on_branch && target_branch(course, follower);
}
