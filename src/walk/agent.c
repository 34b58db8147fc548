#include "walk/agent.h"

#include "walk/avoidance.h"
#include "walk/path_following.h"

enum { RETARGET_TICKS = 16, CHECK_TICKS = 45, NO_REVERSE_TICKS = 24 };
// After so many spells with no headway, it passes through others, and then through anything.
enum { SPELLS_TO_GHOST = 3, SPELLS_TO_FORCE = 6 };
#define MIN_HEADWAY 0.12 // of its speed
// It turns 9 degrees a tick.
#define TURN_COSINE 0.987688340595138
#define TURN_SINE 0.156434465040231
// The shares by which its velocity and its lean follow, each tick.
#define QUICKNESS 0.2
#define LEAN_QUICKNESS 0.25
#define CLIMB_STRIDES 1.5

void leg_free(Leg *leg) {
    while (leg) {
        Leg *next = leg->next;
        flow_field_release(leg->flow_field);
        free(leg);
        leg = next;
    }
}

static const ClearanceMap *clearance_map_of(const Agent *agent) {
    return agent->leg->flow_field->clearance_map;
}

static bool is_in_cell(const NavGrid *grid, uint32_t nav_cell, Vec3 place) {
    return nav_grid_coordinate(grid, 0, place.x) == grid->nav_cells.items[nav_cell].column &&
           nav_grid_coordinate(grid, 1, place.z) == grid->nav_cells.items[nav_cell].row;
}

void agent_begin(Agent *agent, int32_t delay) {
    const Leg *leg = agent->leg;
    const ClearanceMap *clearance_map = clearance_map_of(agent);
    Vec3 start = nav_grid_position(clearance_map->grid, leg->start);
    // After a waypoint it is near its start, and as a rule need not go back to it.
    uint32_t here = clearance_map_trace(clearance_map, leg->start, start, agent->foot,
                                        &(TraceFilter){.clearance = leg->flow_field->need.minimum});
    *agent = (Agent){.slot = agent->slot,
                     .leg = agent->leg,
                     .foot = agent->foot,
                     .velocity = agent->velocity,
                     .target = start,
                     .nav_cell = here == NO_NAV_CELL ? leg->start : here,
                     .target_cell = leg->start,
                     .retarget_ticks = delay,
                     .is_off_grid = here == NO_NAV_CELL,
                     .has_target = here == NO_NAV_CELL};
}

// Returns whether it faces that way now.
static bool turn_towards(Body *body, Vec3 direction) {
    if (vec3_dot(body->ahead, direction) >= TURN_COSINE) {
        body->ahead = direction;
        return true;
    }
    Vec3 side = side_of(body->ahead);
    body->ahead = vec3_unit(vec3_along(vec3_scale(body->ahead, TURN_COSINE), side,
                                       vec3_dot(side, direction) < 0 ? -TURN_SINE : TURN_SINE));
    return false;
}

// Along a wall if it must. Returns whether it got the whole way.
static bool move_on_ground(Agent *agent, Vec3 step) {
    const TraceFilter filter = {.clearance = agent->leg->flow_field->need.minimum};
    const Vec3 along_x = {step.x, 0, 0}, along_z = {0, 0, step.z};
    const Vec3 tries[] = {step, fabs(step.x) > fabs(step.z) ? along_x : along_z,
                          fabs(step.x) > fabs(step.z) ? along_z : along_x};
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        Vec3 to = vec3_add(agent->foot, tries[i]);
        uint32_t nav_cell =
            clearance_map_trace(clearance_map_of(agent), agent->nav_cell, agent->foot, to, &filter);
        if (nav_cell != NO_NAV_CELL) {
            agent->nav_cell = nav_cell;
            agent->foot = to;
            return i == 0;
        }
    }
    return false;
}

// Straight for a foothold, whatever is in the way.
static void go_off_grid_to(Agent *agent, uint32_t nav_cell) {
    agent->nav_cell = nav_cell;
    agent->target = nav_grid_position(clearance_map_of(agent)->grid, nav_cell);
    agent->is_off_grid = agent->has_target = true;
    agent->sees_place = false;
}

// Over 1 only if it goes round in circles. Waiting in a queue adds nothing.
static double share_walked(const Agent *agent, const Body *body) {
    const double most_detour = 2, spare_reaches = 60;
    return agent->walked /
           (most_detour * agent->leg->length +
            spare_reaches * greater(body->turn_radius, clearance_map_of(agent)->grid->cell));
}

// A late one has to get past all that stand already, and may take only so long over it.
static bool is_overdue(Agent *agent, double stride) {
    const double most_slowing = 2.5;
    const FlowField *flow_field = agent->leg->flow_field;
    double left = horizontal_distance(agent->foot, agent->leg->place);
    if (!agent->deadline && (agent->sees_place || left <= flow_field->spread)) {
        double ticks =
            most_slowing * (left + (agent->sees_place ? 0 : flow_field->spread / 2)) / stride;
        agent->deadline = agent->age + 2 * CHECK_TICKS + (uint32_t)lesser(ticks, INT32_MAX);
    }
    return agent->deadline && agent->age > agent->deadline;
}

static void check_progress(Agent *agent, const Body *body, double stride) {
    if (++agent->age % CHECK_TICKS)
        return;
    agent->walked += MAX(agent->progress, 0);
    agent->stalls =
        agent->progress < MIN_HEADWAY * CHECK_TICKS * stride ? (uint8_t)(agent->stalls + 1) : 0;
    agent->progress = 0;
    agent->retarget_ticks = agent->stalls ? 0 : agent->retarget_ticks;
    if (is_overdue(agent, stride) || agent->stalls >= SPELLS_TO_GHOST ||
        share_walked(agent, body) > 1)
        agent->ghost_until = agent->age + CHECK_TICKS;
    bool is_late = share_walked(agent, body) > 2;
    if (agent->stalls >= SPELLS_TO_FORCE || is_late) {
        go_off_grid_to(agent, agent->sees_place || is_late || agent->nav_cell == agent->target_cell
                                  ? agent->leg->nav_cell
                                  : agent->target_cell);
        agent->stalls = 0;
    }
}

static void update_target(Agent *agent, double stride) {
    const NavGrid *grid = clearance_map_of(agent)->grid;
    if (agent->is_off_grid && is_in_cell(grid, agent->nav_cell, agent->foot)) {
        agent->is_off_grid = false;
        agent->retarget_ticks = 0;
    }
    bool is_there =
        agent->has_target && !agent->sees_place &&
        horizontal_distance(agent->foot, agent->target) < greater(stride, grid->cell / 2);
    if (agent->is_off_grid || (agent->retarget_ticks-- > 0 && !is_there))
        return;
    path_following_choose_target(agent);
    // Spread over the ticks; one that sees its place needs no more until something stops it.
    agent->retarget_ticks =
        agent->sees_place
            ? INT32_MAX
            : RETARGET_TICKS - (int32_t)((agent->age + agent->slot) % (RETARGET_TICKS / 2));
}

// One that is squeezed from both sides stands, and does not shiver.
static bool allow_step(Agent *agent, Vec3 step) {
    bool is_back = vec3_dot(step, agent->last_step) < 0;
    if (is_back && agent->age < agent->no_reverse_until)
        return false;
    agent->no_reverse_until = is_back ? agent->age + NO_REVERSE_TICKS : agent->no_reverse_until;
    agent->last_step = vec3_dot(step, step) > 0 ? step : agent->last_step;
    return true;
}

// Returns the top of what it is over.
static double advance(Agent *agent, Body *body, double stride,
                      const ProximityGrid *proximity_grid) {
    double left = horizontal_distance(agent->foot, agent->target),
           to_place = horizontal_distance(agent->foot, agent->leg->place);
    Vec3 wanted = left > 0 ? vec3_scale(horizontal_offset(agent->foot, agent->target), 1 / left)
                           : body->ahead,
         before = agent->foot;
    // Its place is free, so the last of the way is straight in.
    double care = agent->is_off_grid || agent->age < agent->ghost_until
                      ? 0
                      : clamp(to_place / body->turn_radius - 0.7, 0, 1);
    Avoidance yielding = avoidance_steer(agent, body, proximity_grid, wanted, care);
    bool is_landing = care == 0 && (agent->sees_place || agent->is_off_grid);
    agent->velocity = vec3_mix(agent->velocity, yielding.direction, is_landing ? 1 : QUICKNESS);
    double pace = vec3_length(agent->velocity);
    // A small sidestep does not turn it, and it slows while it faces the wrong way.
    if (to_place > body->turn_radius / 2)
        turn_towards(body, vec3_unit(vec3_along(agent->velocity, wanted, 0.5)));
    double length = lesser(stride * pace *
                               (to_place > body->turn_radius / 2
                                    ? clamp(0.6 + vec3_dot(body->ahead, wanted), 0.3, 1)
                                    : 1),
                           left);
    Vec3 step = vec3_scale(agent->velocity, length / greater(pace, 1e-9));
    if (agent->is_off_grid)
        agent->foot = vec3_add(agent->foot, step);
    else if (allow_step(agent, step) && !move_on_ground(agent, step))
        agent->retarget_ticks = MIN(agent->retarget_ticks, RETARGET_TICKS / 4);
    agent->progress += (float)vec3_dot(vec3_sub(agent->foot, before), wanted);
    return yielding.support_height;
}

// On hills, by the ground under its four sides.
static Vec3 slope_under(const Agent *agent, const Body *body, Vec3 normal) {
    const NavGrid *grid = clearance_map_of(agent)->grid;
    const Heightmap *hills = &grid->level->hills;
    if (!hills->heights || grid->nav_cells.items[agent->nav_cell].ground != NO_SLOT)
        return normal;
    const Vec3 directions[2] = {side_of(body->ahead), body->ahead};
    for (int i = 0; i < 2; i++) {
        Vec3 high = vec3_along(agent->foot, directions[i], body->half[i]),
             low = vec3_along(agent->foot, directions[i], -body->half[i]);
        double rise = (heightmap_at(hills, high.x, high.z) - heightmap_at(hills, low.x, low.z)) /
                      (2 * body->half[i]);
        normal =
            vec3_along(normal, directions[i], -clamp(rise, -MAX_GROUND_SLOPE, MAX_GROUND_SLOPE));
    }
    return vec3_unit(normal);
}

// Returns whether it has settled.
static bool follow_ground(Agent *agent, Body *body, double stride, double support_height) {
    Vec3 normal;
    double ground = greater(ground_height(clearance_map_of(agent)->grid, agent->nav_cell,
                                          agent->foot, body->leans ? &normal : NULL),
                            support_height);
    agent->foot.y = clamp(ground, agent->foot.y - CLIMB_STRIDES * stride,
                          agent->foot.y + CLIMB_STRIDES * stride);
    Vec3 up = body->leans && !agent->is_off_grid ? slope_under(agent, body, normal) : body->up;
    up = up.y >= MIN_GROUND_NORMAL_Y / 2 ? up : body->up;
    bool is_upright = vec3_dot(up, body->up) > 0.99999;
    body->up = is_upright ? up : vec3_unit(vec3_mix(body->up, up, LEAN_QUICKNESS));
    return is_upright && agent->foot.y == ground;
}

bool agent_step(Agent *agent, Body *body, double stride, const ProximityGrid *proximity_grid) {
    Leg *leg = agent->leg;
    double to_place = horizontal_distance(agent->foot, leg->place);
    bool is_near = agent->sees_place || (agent->is_off_grid && agent->nav_cell == leg->nav_cell);
    if (leg->next && is_near && to_place <= greater(stride, body->half_width)) {
        agent->leg = leg->next;
        leg->next = NULL;
        leg_free(leg);
        agent_begin(agent, 0);
        return true;
    }
    if (is_near && to_place <= stride) {
        agent->foot = (Vec3){leg->place.x, agent->foot.y, leg->place.z};
        agent->nav_cell = leg->nav_cell;
        agent->velocity = (Vec3){0, 0, 0};
        bool faces = turn_towards(body, leg->facing);
        return !follow_ground(agent, body, stride, -INFINITY) || !faces;
    }
    update_target(agent, stride);
    if (agent->has_target) {
        follow_ground(agent, body, stride, advance(agent, body, stride, proximity_grid));
        check_progress(agent, body, stride);
    }
    return true;
}
