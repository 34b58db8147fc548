#include "walk/crowd/guidance.h"

// How often an agent looks for a target; for its place, from afar; and once it sees that, whether
// it still does.
enum { LOOK_TICKS = 24, LOOK_FOR_PLACE_TICKS = 60, LOOK_AT_PLACE_TICKS = 120 };
// It looks this many turn radii along its file, and seeks the nearest point of it within this many.
#define FILE_LOOK_RADII 18
#define FILE_SEEK_RADII 40
// From further to the side, it looks this many times as far along. It may stay this many turn radii
// to the side.
#define JOINING_SLANT 2.5
#define ABREAST_RADII 3
// The search for its own way to its place.
#define HEURISTIC_WEIGHT 1.3
enum { MAX_EXPANSIONS = 30000, CELLS_PER_SIGHTING = 3 };

void guidance_reset(Agent *agent, uint32_t start_cell) {
    agent->course =
        (Course){nav_grid_position(agent->clearance_map->grid, start_cell), start_cell, 0, false};
    agent->next_look = agent->next_look_for_place = 0;
}

static bool sees_cell(const Follower *follower, uint32_t nav_cell) {
    return follower_sees(follower, nav_cell,
                         nav_grid_position(follower->flow_field->clearance_map->grid, nav_cell));
}

// String pulling, along a path that was found from its `end` to the agent.
static void find_corners(Agent *agent, Follower follower, const PathFinder *finder, uint32_t end) {
    uint32_t corners[MAX_CORNERS], count = 0, at = follower.nav_cell;
    while (count < MAX_CORNERS && at != end) {
        uint32_t ahead = at;
        for (bool is_first = true; at != end; is_first = false) {
            for (int i = 0; i < CELLS_PER_SIGHTING && ahead != end; i++)
                ahead = path_finder_previous(finder, ahead);
            if (!is_first && !sees_cell(&follower, ahead))
                break;
            at = ahead;
        }
        corners[count++] = follower.nav_cell = at;
        follower.foot = nav_grid_position(follower.flow_field->clearance_map->grid, at);
    }
    for (agent->route.corner_count = 0; count;)
        agent->route.corners[agent->route.corner_count++] = corners[--count];
}

static bool follow_corners(Agent *agent, const Follower *follower, double near) {
    const NavGrid *grid = agent->clearance_map->grid;
    const uint32_t *corners = agent->route.corners;
    while (agent->route.corner_count &&
           (horizontal_distance(agent->foot,
                                nav_grid_position(grid, corners[agent->route.corner_count - 1])) <=
                near ||
            (agent->route.corner_count > 1 &&
             sees_cell(follower, corners[agent->route.corner_count - 2]))))
        agent->route.corner_count--;
    if (!agent->route.corner_count)
        return false;
    uint32_t corner = corners[agent->route.corner_count - 1];
    Vec3 point = nav_grid_position(grid, corner);
    if (!agent_has_ground_ahead(agent, vec3_normalize(horizontal_offset(agent->foot, point)),
                                horizontal_distance(agent->foot, point))) {
        agent->route.corner_count = 0;
        return false;
    }
    agent->course = (Course){point, corner, .branch_steps = 0};
    return true;
}

static Vec3 file_point(const Agent *agent, const uint32_t *cells, uint32_t index) {
    return nav_grid_position(agent->clearance_map->grid, cells[index]);
}

// Moves `file_left` on to the nearest point. That is sought along all of the file at first.
static void catch_up_with_file(Agent *agent, const uint32_t *cells, uint32_t count,
                               double cells_per_radius) {
    uint32_t reach = (uint32_t)(FILE_SEEK_RADII * cells_per_radius),
             stride = 1 + (uint32_t)cells_per_radius;
    uint32_t last = MIN(agent->route.file_left, count - 1),
             first = agent->route.file_left < count ? last - MIN(reach, last) : 0;
    double least = INFINITY;
    for (uint32_t i = first; i <= last; i += stride) {
        Vec3 offset = horizontal_offset(agent->foot, file_point(agent, cells, i));
        agent->route.file_left = vec3_dot(offset, offset) < least ? i : agent->route.file_left;
        least = lesser(least, vec3_dot(offset, offset));
    }
}

// A file is several abreast where there is room: the agent keeps as far to the side of the target
// as it is of the path.
static void keep_abreast(Agent *agent, const Follower *follower, Vec3 nearest) {
    Vec3 target = agent->course.target,
         side = side_of(vec3_normalize(horizontal_offset(nearest, target)));
    double most = ABREAST_RADII * agent->body->turn_radius;
    double offset = clamp(vec3_dot(horizontal_offset(nearest, agent->foot), side), -most, most);
    for (int halvings = 0; halvings < 2; halvings++) {
        Vec3 beside = vec3_along(target, side, offset / (1 + halvings));
        uint32_t nav_cell =
            clearance_map_trace(agent->clearance_map, agent->course.target_cell, target, beside,
                                &(TraceFilter){.clearance = follower->flow_field->need.preferred});
        if (nav_cell != NO_NAV_CELL && follower_sees(follower, nav_cell, beside)) {
            agent->course.target = beside;
            return;
        }
    }
}

// Returns whether the agent sees its file's path ahead. If it has one but does not, sets *hidden to
// the cell where it should join it. One that is far to the side joins at a slant.
static bool follow_file(Agent *agent, const Follower *follower, uint32_t *hidden) {
    const Leg *leg = agent->leg;
    if (!leg->file || !agent->route.file_left)
        return false;
    FileSpan file = leg->group->files.items[leg->file - 1];
    const uint32_t *cells = leg->group->file_cells.items + file.first;
    double cells_per_radius = agent->body->turn_radius / agent->clearance_map->grid->cell;
    catch_up_with_file(agent, cells, file.count, cells_per_radius);
    uint32_t least = 2 + (uint32_t)cells_per_radius;
    if (agent->route.file_left < least) {
        agent->route.file_left = 0;
        return false;
    }
    double aside =
        horizontal_distance(agent->foot, file_point(agent, cells, agent->route.file_left)) /
        agent->body->turn_radius;
    uint32_t most = MAX(
        (uint32_t)(clamp(JOINING_SLANT * aside, FILE_LOOK_RADII, greater(FILE_SEEK_RADII, aside)) *
                   cells_per_radius),
        least);
    least = MAX(least, (uint32_t)(aside * cells_per_radius));
    for (uint32_t ahead = most; ahead >= least; ahead = ahead * 2 / 3) {
        uint32_t index = agent->route.file_left - MIN(ahead, agent->route.file_left);
        if (sees_cell(follower, cells[index])) {
            agent->course =
                (Course){file_point(agent, cells, index), cells[index], .branch_steps = 0};
            keep_abreast(agent, follower, file_point(agent, cells, agent->route.file_left));
            return true;
        }
    }
    *hidden = cells[agent->route.file_left - MIN(most, agent->route.file_left)];
    return false;
}

// Seeks the agent's own way to a cell, and sets its corners. Returns false if memory runs out.
static bool find_own_way(Agent *agent, const Follower *follower, PathFinder *finder, uint32_t to) {
    const FlowField *flow_field = follower->flow_field;
    if (!finder || to == flow_field->goal ||
        !isfinite(flow_field_distance(flow_field, agent->nav_cell) +
                  flow_field_distance(flow_field, to)))
        return true;
    PathQuery query = {flow_field, to, agent->nav_cell, .weight = HEURISTIC_WEIGHT,
                       .max_expansions = MAX_EXPANSIONS};
    uint32_t end = NO_NAV_CELL;
    bool has_memory = path_finder_find(finder, &query, &end);
    if (end != NO_NAV_CELL)
        find_corners(agent, *follower, finder, to);
    return has_memory;
}

// Far from the formation, the long look for its place is seldom worth taking.
static bool finds_place(const Agents *agents, Agent *agent, const Follower *follower) {
    bool is_far = agent->leg->file && agent->route.file_left &&
                  !agent->route.has_reached_formation && !agent->course.sees_place;
    if (is_far && agents->tick < agent->next_look_for_place)
        return false;
    agent->next_look_for_place = agents->tick + LOOK_FOR_PLACE_TICKS;
    return course_see_place(&agent->course, follower);
}

static bool choose_target(const Agents *agents, Agent *agent, PathFinder *finder, double near) {
    const Leg *leg = agent->leg;
    const Follower follower = {leg->flow_field, agent->foot,     leg->place,
                               agent->nav_cell, leg->place_cell, ON_ALLY};
    if (finds_place(agents, agent, &follower)) {
        agent->route.corner_count = 0;
        return true;
    }
    uint32_t hidden = agent->route.has_reached_formation ? leg->place_cell : NO_NAV_CELL;
    if (!agent->route.has_reached_formation && follow_file(agent, &follower, &hidden)) {
        agent->route.corner_count = 0;
        return true;
    }
    if (follow_corners(agent, &follower, near))
        return true;
    bool has_memory = find_own_way(agent, &follower, finder, hidden);
    if (!follow_corners(agent, &follower, 0) && !course_head_for_place(&agent->course, &follower))
        course_follow_flow(&agent->course, &follower);
    return has_memory;
}

bool guidance_update(const Agents *agents, Agent *agent, PathFinder *finder) {
    Course *course = &agent->course;
    double near = greater(DECISION_TICKS * agent->full_stride, agent->clearance_map->grid->cell);
    bool is_due = agents->tick >= agent->next_look || agent->has_bumped_wall ||
                  (!course->sees_place && horizontal_distance(agent->foot, course->target) <= near);
    bool has_memory = true;
    if (is_due && agent->state != AGENT_JOINING) {
        has_memory = choose_target(agents, agent, finder, near);
        agent->next_look =
            agents->tick +
            (course->sees_place && agent->steering.is_direct ? LOOK_AT_PLACE_TICKS : LOOK_TICKS);
    }
    if (horizontal_distance(agent->foot, course->target) > 0)
        agent->wanted = vec3_normalize(horizontal_offset(agent->foot, course->target));
    return has_memory;
}
