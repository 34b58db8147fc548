#include "walk/path_following.h"

// How many cells of the shared route an agent looks ahead.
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

static bool sees(const Agent *agent, uint32_t nav_cell) {
    const FlowField *flow_field = agent->leg->flow_field;
    return is_clear_between(flow_field, agent->nav_cell, agent->foot, nav_cell,
                            nav_grid_position(flow_field->clearance_map->grid, nav_cell));
}

static void set_target(Agent *agent, uint32_t nav_cell) {
    agent->target_cell = nav_cell;
    agent->target = nav_grid_position(agent->leg->flow_field->clearance_map->grid, nav_cell);
}

// Whether the agent has a branch, and is near enough to the goal to look for it.
static bool may_turn_off(const Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    if (!(flow_field_mark(flow_field, agent->leg->nav_cell) & MARK_REACHED))
        return false;
    Vec3 goal = nav_grid_position(flow_field->clearance_map->grid, flow_field->goal);
    return horizontal_distance(agent->foot, goal) <= flow_field->spread;
}

// Targets the visible cell of the agent's branch that is nearest to its place, and returns whether
// the agent now has a target on the branch. Once there, it never gives up a target for one further
// from its place, or two targets could draw it to and fro for ever.
static bool target_branch(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    if (!agent->branch_steps && !may_turn_off(agent))
        return false;
    uint32_t max_steps = agent->branch_steps ? agent->branch_steps : UINT32_MAX;
    uint32_t batch[BRANCH_BATCH], at = agent->leg->nav_cell;
    for (uint32_t steps = 0, count = 0; at != NO_NAV_CELL && steps < max_steps; steps += count) {
        for (count = 0; count < BRANCH_BATCH && at != NO_NAV_CELL && steps + count < max_steps;
             at = flow_field_next(flow_field, at))
            batch[count++] = at;
        // A batch whose last cell is hidden is skipped, unless that cell is the present target.
        bool ends_at_target = steps + count == max_steps;
        if (!ends_at_target && !sees(agent, batch[count - 1]))
            continue;
        for (uint32_t i = 0; i < count; i++) {
            if (sees(agent, batch[i])) {
                set_target(agent, batch[i]);
                agent->branch_steps = steps + i + 1;
                return true;
            }
        }
    }
    // It keeps its old target unless a wall has come between them.
    if (agent->branch_steps) {
        Vec3 old = nav_grid_position(flow_field->clearance_map->grid, agent->target_cell);
        if (is_walkable_between(flow_field, agent->nav_cell, agent->foot, agent->target_cell,
                                old)) {
            set_target(agent, agent->target_cell);
            return true;
        }
    }
    agent->branch_steps = 0;
    return false;
}

// Shifts the target sideways by the agent's offset in the formation, if there is room. So in the
// open each agent keeps to its own lane, and they do not all crowd on to the route's one line.
static void keep_lane(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    Vec3 side = side_of(vec3_normalize(horizontal_offset(agent->foot, agent->target)));
    Vec3 offset = horizontal_offset(nav_grid_position(clearance_map->grid, flow_field->goal),
                                    agent->leg->place);
    double max_shift = horizontal_distance(agent->foot, agent->target) / 2;
    Vec3 target =
        vec3_along(agent->target, side, clamp(vec3_dot(offset, side), -max_shift, max_shift));
    uint32_t beside = clearance_map_trace(clearance_map, agent->target_cell, agent->target, target,
                                          &(TraceFilter){.clearance = flow_field->need.preferred});
    if (beside != NO_NAV_CELL &&
        is_clear_between(flow_field, agent->nav_cell, agent->foot, beside, target))
        agent->target = target;
}

// The index of about the furthest of `cells` that the agent sees, or 0 if it sees none. Halves the
// distance until one is visible, and then bisects.
static int furthest_visible(const Agent *agent, const uint32_t *cells, int count) {
    ASSERT(count > 0);
    int visible = count - 1, hidden = count;
    for (; visible > 0 && !sees(agent, cells[visible]); visible /= 2)
        hidden = visible;
    while (hidden - visible > 1 + visible / LOOKAHEAD_PRECISION) {
        int middle = (visible + hidden) / 2;
        if (sees(agent, cells[middle]))
            visible = middle;
        else
            hidden = middle;
    }
    return visible;
}

static void target_shared_route(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    uint32_t cells[LOOKAHEAD_CELLS];
    int count = 0;
    // An agent that was pushed off the cells that the search reached goes on from its last target.
    bool is_on_field = flow_field_mark(flow_field, agent->nav_cell) & MARK_REACHED;
    uint32_t at = is_on_field ? flow_field_next(flow_field, agent->nav_cell) : agent->target_cell;
    for (; at != NO_NAV_CELL && count < LOOKAHEAD_CELLS; at = flow_field_next(flow_field, at))
        cells[count++] = at;
    if (!count) { // it is at the goal
        agent->target = agent->leg->place;
        return;
    }
    int furthest = furthest_visible(agent, cells, count);
    set_target(agent, cells[furthest]);
    if (furthest == LOOKAHEAD_CELLS - 1)
        keep_lane(agent);
}

// Once the agent has seen its place, only a wall can hide that again.
static bool sees_place(const Agent *agent) {
    const Leg *leg = agent->leg;
    if (is_clear_between(leg->flow_field, agent->nav_cell, agent->foot, leg->nav_cell, leg->place))
        return true;
    return agent->sees_place && is_walkable_between(leg->flow_field, agent->nav_cell, agent->foot,
                                                    leg->nav_cell, leg->place);
}

void path_following_choose_target(Agent *agent) {
    ASSERT(!agent->is_off_grid);
    agent->has_target = true;
    agent->sees_place = sees_place(agent);
    if (agent->sees_place) {
        agent->target = agent->leg->place;
        return;
    }
    bool was_on_branch = agent->branch_steps > 0;
    if (target_branch(agent))
        return;
    // That failure lifted the limit on `branch_steps`, so the whole branch is worth another look.
    if (was_on_branch && target_branch(agent))
        return;
    target_shared_route(agent);
}
