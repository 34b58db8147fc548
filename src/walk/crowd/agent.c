#include "walk/crowd/agent.h"

// A vehicle is at least this many times as long as it is wide, or as it is high.
#define VEHICLE_LENGTH_IN_WIDTHS 1.5
#define VEHICLE_LENGTH_IN_HEIGHTS 1.25
// Routes are found by chamfer distances, which may promise this share more room than there is.
#define USUAL_INSET_SHARE 0.08

bool body_is_vehicle(const Body *body) {
    double width = 2 * body->half[0], length = 2 * body->half[1], rounding = 1.001;
    return length * rounding >= width &&
           length * rounding >=
               lesser(VEHICLE_LENGTH_IN_WIDTHS * width, VEHICLE_LENGTH_IN_HEIGHTS * body->height);
}

Turn agent_turn_rate(const Agent *agent) {
    static const Turn three_degrees = {0.998629534754574, 0.052335956242944},
                      nine_degrees = {0.987688340595138, 0.156434465040231};
    return agent->is_vehicle ? three_degrees : nine_degrees;
}

void agent_enter(Agent *agent, AgentState state, uint32_t tick) {
    agent->state = state;
    agent->state_since = agent->next_look = tick;
    agent->maneuver.count = 0;
    agent->steering.docks = false;
    if (state != AGENT_WALKING)
        agent->steering.stride = 0;
    agent->velocity = vec3_scale(agent->steering.direction, agent->steering.stride);
}

bool agent_use_map(Agent *agent, ClearanceMap *clearance_map) {
    const NavGrid *grid = clearance_map->grid;
    clearance_map->references++;
    clearance_map_release(agent->clearance_map);
    agent->clearance_map = clearance_map;
    agent->nav_cell = nav_grid_find(grid, agent->foot);
    if (agent->nav_cell == NO_NAV_CELL || !clearance_map->clearance[agent->nav_cell] ||
        grid->nav_cells.items[agent->nav_cell].y >
            agent->foot.y + clearance_map->step + 2 * grid->cell)
        return false;
    agent->inset = INFINITY;
    agent_fit_inset(agent);
    return true;
}

void agent_fit_inset(Agent *agent) {
    const Body *body = agent->body;
    const GroundPose pose = {agent->foot, body->ahead, agent->nav_cell};
    double step = USUAL_INSET_SHARE * agent_girth(agent), inset = step;
    while ((float)inset < agent->inset && inset < body->turn_radius &&
           !ground_pose_fits(&pose, body, agent->clearance_map, (float)inset))
        inset += greater(step, inset / 4);
    agent->inset = (float)lesser(inset, agent->inset);
}

bool agent_has_ground_ahead(const Agent *agent, Vec3 direction, double distance) {
    const ClearanceMap *map = agent->clearance_map;
    double needed = clamp(STRAIGHT_STEP * agent->body->half_width / map->grid->cell, 1,
                          map->clearance[agent->nav_cell]);
    return clearance_map_trace(map, agent->nav_cell, agent->foot,
                               vec3_along(agent->foot, direction, distance),
                               &(TraceFilter){.clearance = (uint16_t)needed}) != NO_NAV_CELL;
}
