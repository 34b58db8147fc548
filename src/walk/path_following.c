#include "walk/path_following.h"

enum { FURTHEST_AHEAD = 128, OUT_STRIDE = 6 }; // footholds
enum { SHORT_WAY_CELLS = 3 };

// Whether a line gets there with as much room as there is at its ends, and no nearer to anything
// that stands.
static bool is_clear_between(const FlowField *flow_field, uint32_t from, Vec3 start, uint32_t to,
                             Vec3 end) {
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    TraceFilter filter = {.clearance = flow_field->need.minimum};
    if (horizontal_distance(start, end) > SHORT_WAY_CELLS * clearance_map->grid->cell)
        filter =
            (TraceFilter){MAX(MIN(MIN(clearance_map->clearance[from], clearance_map->clearance[to]),
                                  flow_field->need.preferred),
                              flow_field->need.minimum),
                          flow_field->marks,
                          flow_field->first,
                          flow_field->end,
                          MARK_STANDING,
                          MIN(MAX(flow_field_mark(flow_field, from) & MARK_STANDING,
                                  flow_field_mark(flow_field, to) & MARK_STANDING),
                              BESIDE_ALLY)};
    return clearance_map_trace(clearance_map, from, start, end, &filter) == to;
}

static bool sees(const Agent *agent, uint32_t nav_cell) {
    const FlowField *flow_field = agent->leg->flow_field;
    return is_clear_between(flow_field, agent->nav_cell, agent->foot, nav_cell,
                            nav_grid_position(flow_field->clearance_map->grid, nav_cell));
}

static void aim_at(Agent *agent, uint32_t nav_cell) {
    agent->target_cell = nav_cell;
    agent->target = nav_grid_position(agent->leg->flow_field->clearance_map->grid, nav_cell);
}

static bool may_turn_off(const Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    return flow_field_mark(flow_field, agent->leg->nav_cell) & MARK_REACHED &&
           horizontal_distance(
               agent->foot, nav_grid_position(flow_field->clearance_map->grid, flow_field->goal)) <=
               flow_field->spread;
}

// The route leads to the formation's middle, so the last of the way is its place's own, backwards.
// Once on that it never gives up an aim for a worse one, or two could draw it to and fro for ever.
static bool aim_outwards(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    if (!agent->branch_steps && !may_turn_off(agent))
        return false;
    uint32_t passed[OUT_STRIDE], at = agent->leg->nav_cell,
                                 most = agent->branch_steps ? agent->branch_steps : UINT32_MAX;
    for (uint32_t steps = 0, count = 0; at != NO_NAV_CELL && steps < most; steps += count) {
        for (count = 0; count < OUT_STRIDE && at != NO_NAV_CELL && steps + count < most;
             at = flow_field_next(flow_field, at))
            passed[count++] = at;
        bool is_last = steps + count == most;
        if (!is_last && !sees(agent, passed[count - 1]))
            continue;
        for (uint32_t i = 0; i < count; i++) {
            if (sees(agent, passed[i])) {
                aim_at(agent, passed[i]);
                agent->branch_steps = steps + i + 1;
                return true;
            }
        }
    }
    // Only a wall between them makes it start again.
    if (agent->branch_steps &&
        clearance_map_trace(flow_field->clearance_map, agent->nav_cell, agent->foot,
                            nav_grid_position(flow_field->clearance_map->grid, agent->target_cell),
                            &(TraceFilter){.clearance = flow_field->need.minimum}) ==
            agent->target_cell) {
        aim_at(agent, agent->target_cell);
        return true;
    }
    agent->branch_steps = 0;
    return false;
}

// In the open each keeps to its own file, and does not crowd on to the route's one line.
static void keep_file(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    Vec3 side = side_of(vec3_unit(horizontal_offset(agent->foot, agent->target)));
    Vec3 offset = horizontal_offset(nav_grid_position(clearance_map->grid, flow_field->goal),
                                    agent->leg->place);
    double most = horizontal_distance(agent->foot, agent->target) / 2;
    Vec3 target = vec3_along(agent->target, side, clamp(vec3_dot(offset, side), -most, most));
    uint32_t beside = clearance_map_trace(clearance_map, agent->target_cell, agent->target, target,
                                          &(TraceFilter){.clearance = flow_field->need.preferred});
    if (beside != NO_NAV_CELL &&
        is_clear_between(flow_field, agent->nav_cell, agent->foot, beside, target))
        agent->target = target;
}

static void aim_along(Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    uint32_t direction[FURTHEST_AHEAD];
    int count = 0, seen = 0, unseen = 0;
    // Pushed off what the search reached, it goes by its last aim.
    bool is_known = flow_field_mark(flow_field, agent->nav_cell) & MARK_REACHED;
    for (uint32_t at = is_known ? flow_field_next(flow_field, agent->nav_cell) : agent->target_cell;
         at != NO_NAV_CELL && count < FURTHEST_AHEAD; at = flow_field_next(flow_field, at))
        direction[count++] = at;
    if (!count) {
        agent->target = agent->leg->place;
        return;
    }
    for (seen = count - 1, unseen = count; seen > 0 && !sees(agent, direction[seen]); seen /= 2)
        unseen = seen;
    while (unseen - seen > 1 + seen / 8) {
        int middle = (seen + unseen) / 2;
        *(sees(agent, direction[middle]) ? &seen : &unseen) = middle;
    }
    aim_at(agent, direction[seen]);
    if (seen == FURTHEST_AHEAD - 1)
        keep_file(agent);
}

void path_following_choose_target(Agent *agent) {
    const Leg *leg = agent->leg;
    agent->has_target = true;
    agent->sees_place =
        is_clear_between(leg->flow_field, agent->nav_cell, agent->foot, leg->nav_cell,
                         leg->place) ||
        (agent->sees_place &&
         clearance_map_trace(
             leg->flow_field->clearance_map, agent->nav_cell, agent->foot, leg->place,
             &(TraceFilter){.clearance = leg->flow_field->need.minimum}) == leg->nav_cell);
    bool had_turned_off = agent->branch_steps > 0;
    if (agent->sees_place)
        agent->target = leg->place;
    else if (!aim_outwards(agent) && !(had_turned_off && aim_outwards(agent)))
        aim_along(agent);
}
