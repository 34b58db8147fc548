#include "walk/agent.h"

#include "walk/avoidance.h"
#include "walk/path_following.h"

// An agent chooses a new target at least this often, and sooner after it has met a wall.
enum { RETARGET_TICKS = 16, RETARGET_TICKS_AT_WALL = RETARGET_TICKS / 4 };
// After one step back, it takes no other for this long.
enum { NO_REVERSE_TICKS = 24 };

// Progress is checked this often. Less than MIN_PROGRESS of full speed is a stall.
enum { CHECK_TICKS = 45 };
#define MIN_PROGRESS 0.12
// After so many stalls in a row, it passes through other units; and then through anything.
enum { STALLS_TO_GHOST = 3, STALLS_TO_LEAVE_GRID = 6 };
// It does the same when it has walked these multiples of its allowance; see share_walked.
#define WALKED_TO_GHOST 1
#define WALKED_TO_LEAVE_GRID 2

// It turns by at most 9 degrees a tick.
#define TURN_COSINE 0.987688340595138
#define TURN_SINE 0.156434465040231
// Each tick, its velocity and its lean close these shares of the gap to what they should be.
#define VELOCITY_BLEND 0.2
#define LEAN_BLEND 0.25
// Within this cosine, about a quarter of a degree, its lean snaps to the slope.
#define LEAN_SNAP_COSINE 0.99999
// The most that it rises or sinks in a tick, in strides.
#define CLIMB_STRIDES 1.5

// Avoidance is off within this many turn radii of its place, and at full strength one further out.
#define NO_AVOIDANCE_RADII 0.7
// It faces along its velocity plus this much of the direction to its target.
#define FACING_BIAS 0.5
// Its speed is scaled by TURNING_SPEED_BASE plus the cosine of its angle from the target, kept
// between MIN_TURNING_SPEED and 1.
#define TURNING_SPEED_BASE 0.6
#define MIN_TURNING_SPEED 0.3
// Keeps a standstill from dividing by zero.
#define MIN_PACE 1e-9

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
    ASSERT(leg && leg->flow_field && leg->start != NO_NAV_CELL && leg->nav_cell != NO_NAV_CELL);
    const ClearanceMap *clearance_map = clearance_map_of(agent);
    Vec3 start = nav_grid_position(clearance_map->grid, leg->start);
    // After a waypoint the agent is only near the leg's start. If a clear line joins the two, it
    // goes on from where it is; if not, it first goes straight to the start.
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

// Turns the body by one tick's worth. Returns whether it now faces `direction`.
static bool turn_towards(Body *body, Vec3 direction) {
    if (vec3_dot(body->ahead, direction) >= TURN_COSINE) {
        body->ahead = direction;
        return true;
    }
    Vec3 side = side_of(body->ahead);
    body->ahead =
        vec3_normalize(vec3_along(vec3_scale(body->ahead, TURN_COSINE), side,
                                  vec3_dot(side, direction) < 0 ? -TURN_SINE : TURN_SINE));
    return false;
}

// Takes a step on the nav grid. If a wall is in the way, slides along it by taking only the step's
// x or z, the larger first. Returns whether the whole step was taken.
static bool move_on_ground(Agent *agent, Vec3 step) {
    const TraceFilter filter = {.clearance = agent->leg->flow_field->need.minimum};
    const Vec3 along_x = {step.x, 0, 0}, along_z = {0, 0, step.z};
    bool is_mostly_x = fabs(step.x) > fabs(step.z);
    const Vec3 tries[] = {step, is_mostly_x ? along_x : along_z, is_mostly_x ? along_z : along_x};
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

// Sends the agent straight to a nav cell, whatever is in the way.
static void go_off_grid_to(Agent *agent, uint32_t nav_cell) {
    agent->nav_cell = nav_cell;
    agent->target = nav_grid_position(clearance_map_of(agent)->grid, nav_cell);
    agent->is_off_grid = agent->has_target = true;
    agent->sees_place = false;
}

// How much of its allowance for this leg the agent has walked. The allowance is generous, so this
// passes 1 only if it goes round in circles. Waiting in a queue adds nothing.
static double share_walked(const Agent *agent, const Body *body) {
    const double max_detour = 2, spare_radii = 60;
    double radius = greater(body->turn_radius, clearance_map_of(agent)->grid->cell);
    return agent->walked / (max_detour * agent->leg->length + spare_radii * radius);
}

// A latecomer has to get past all the units that stand already, and may take only so long over it.
// Sets the deadline once the agent is near its place, and returns whether that has passed.
static bool is_overdue(Agent *agent, double stride) {
    const double max_slowdown = 2.5;
    const uint32_t grace_ticks = 2 * CHECK_TICKS;
    double spread = agent->leg->flow_field->spread;
    double left = horizontal_distance(agent->foot, agent->leg->place);
    if (!agent->deadline && (agent->sees_place || left <= spread)) {
        double detour = agent->sees_place ? 0 : spread / 2;
        double ticks = max_slowdown * (left + detour) / stride;
        agent->deadline = agent->age + grace_ticks + (uint32_t)lesser(ticks, INT32_MAX);
    }
    return agent->deadline && agent->age > agent->deadline;
}

// Detects an agent that is stuck, and frees it by ever stronger means: a new target, then passing
// through other units, then leaving the grid.
static void check_progress(Agent *agent, const Body *body, double stride) {
    if (++agent->age % CHECK_TICKS)
        return;
    bool has_stalled = agent->progress < MIN_PROGRESS * CHECK_TICKS * stride;
    agent->walked += MAX(agent->progress, 0);
    agent->progress = 0;
    if (has_stalled) {
        agent->stalls++;
        agent->retarget_ticks = 0;
    } else {
        agent->stalls = 0;
    }

    double walked = share_walked(agent, body);
    if (is_overdue(agent, stride) || agent->stalls >= STALLS_TO_GHOST || walked > WALKED_TO_GHOST)
        agent->ghost_until = agent->age + CHECK_TICKS;

    bool is_lost = walked > WALKED_TO_LEAVE_GRID;
    if (agent->stalls >= STALLS_TO_LEAVE_GRID || is_lost) {
        bool skips_route = agent->sees_place || is_lost || agent->nav_cell == agent->target_cell;
        go_off_grid_to(agent, skips_route ? agent->leg->nav_cell : agent->target_cell);
        agent->stalls = 0;
    }
    ASSERT(agent->stalls < STALLS_TO_LEAVE_GRID);
}

// Chooses a new target when the old one is reached or its time is up.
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
    // The slot staggers the agents, so that they do not all choose in one tick. An agent that sees
    // its place needs no other target until something stops it.
    int32_t stagger = (int32_t)((agent->age + agent->slot) % (RETARGET_TICKS / 2));
    agent->retarget_ticks = agent->sees_place ? INT32_MAX : RETARGET_TICKS - stagger;
}

// Refuses a second reversal soon after a first, so that an agent squeezed from both sides stands
// still and does not jitter.
static bool allow_step(Agent *agent, Vec3 step) {
    if (vec3_dot(step, agent->last_step) < 0) {
        if (agent->age < agent->no_reverse_until)
            return false;
        agent->no_reverse_until = agent->age + NO_REVERSE_TICKS;
    }
    if (vec3_dot(step, step) > 0)
        agent->last_step = step;
    return true;
}

// How much the agent heeds its neighbours, from 0 to 1. Its place is reserved for it, so the last
// of the way is straight in.
static double avoidance_weight(const Agent *agent, const Body *body, double to_place) {
    if (agent->is_off_grid || agent->age < agent->ghost_until)
        return 0;
    return clamp(to_place / body->turn_radius - NO_AVOIDANCE_RADII, 0, 1);
}

// Steers, turns and takes one horizontal step. Returns Avoidance.support_height.
static double advance(Agent *agent, Body *body, double stride,
                      const ProximityGrid *proximity_grid) {
    Vec3 before = agent->foot;
    double to_target = horizontal_distance(before, agent->target);
    double to_place = horizontal_distance(before, agent->leg->place);
    Vec3 wanted = body->ahead;
    if (to_target > 0)
        wanted = vec3_scale(horizontal_offset(before, agent->target), 1 / to_target);

    double weight = avoidance_weight(agent, body, to_place);
    Avoidance avoidance = avoidance_steer(agent, body, proximity_grid, wanted, weight);
    // With no inertia, it cannot overshoot the point or circle it.
    bool goes_straight_in = weight == 0 && (agent->sees_place || agent->is_off_grid);
    agent->velocity =
        vec3_mix(agent->velocity, avoidance.direction, goes_straight_in ? 1 : VELOCITY_BLEND);
    double pace = vec3_length(agent->velocity);

    // A small sidestep does not turn it, and it slows while it faces the wrong way. Very near its
    // place it does not turn at all.
    double turning_speed = 1;
    if (to_place > body->turn_radius / 2) {
        turn_towards(body, vec3_normalize(vec3_along(agent->velocity, wanted, FACING_BIAS)));
        turning_speed =
            clamp(TURNING_SPEED_BASE + vec3_dot(body->ahead, wanted), MIN_TURNING_SPEED, 1);
    }

    double length = lesser(stride * pace * turning_speed, to_target);
    Vec3 step = vec3_scale(agent->velocity, length / greater(pace, MIN_PACE));
    if (agent->is_off_grid)
        agent->foot = vec3_add(agent->foot, step);
    else if (allow_step(agent, step) && !move_on_ground(agent, step))
        agent->retarget_ticks = MIN(agent->retarget_ticks, RETARGET_TICKS_AT_WALL);
    agent->progress += (float)vec3_dot(vec3_sub(agent->foot, before), wanted);
    return avoidance.support_height;
}

// The normal that the body should lean to. On hills it comes from the heights under the body's four
// sides; anywhere else it is the surface's own `normal`.
static Vec3 slope_under(const Agent *agent, const Body *body, Vec3 normal) {
    const NavGrid *grid = clearance_map_of(agent)->grid;
    const Heightmap *hills = &grid->level->heightmap;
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
    return vec3_normalize(normal);
}

// Moves the agent's height and lean towards those of the ground, or its height to `support_height`
// if that is higher. Returns whether both have settled.
static bool follow_ground(Agent *agent, Body *body, double stride, double support_height) {
    Vec3 normal;
    double ground = greater(ground_height(clearance_map_of(agent)->grid, agent->nav_cell,
                                          agent->foot, body->leans ? &normal : NULL),
                            support_height);
    agent->foot.y = clamp(ground, agent->foot.y - CLIMB_STRIDES * stride,
                          agent->foot.y + CLIMB_STRIDES * stride);
    Vec3 up = body->leans && !agent->is_off_grid ? slope_under(agent, body, normal) : body->up;
    if (!(up.y >= MIN_GROUND_NORMAL_Y / 2)) // anything this steep is a wall, and not the ground
        up = body->up;
    bool has_leant = vec3_dot(up, body->up) > LEAN_SNAP_COSINE;
    body->up = has_leant ? up : vec3_normalize(vec3_mix(body->up, up, LEAN_BLEND));
    return has_leant && agent->foot.y == ground;
}

bool agent_step(Agent *agent, Body *body, double stride, const ProximityGrid *proximity_grid) {
    Leg *leg = agent->leg;
    ASSERT(leg && body->is_measured && stride > 0);
    ASSERT(agent->nav_cell < clearance_map_of(agent)->grid->nav_cells.count);
    double to_place = horizontal_distance(agent->foot, leg->place);
    bool heads_for_place =
        agent->sees_place || (agent->is_off_grid && agent->nav_cell == leg->nav_cell);

    // A waypoint need only be passed closely.
    if (leg->next && heads_for_place && to_place <= greater(stride, body->half_width)) {
        agent->leg = leg->next;
        leg->next = NULL;
        leg_free(leg);
        agent_begin(agent, 0);
        return true;
    }
    // It has arrived, and has only to turn and settle.
    if (heads_for_place && to_place <= stride) {
        agent->foot = (Vec3){leg->place.x, agent->foot.y, leg->place.z};
        agent->nav_cell = leg->nav_cell;
        agent->velocity = (Vec3){0, 0, 0};
        bool has_turned = turn_towards(body, leg->facing);
        bool has_settled = follow_ground(agent, body, stride, -INFINITY);
        return !(has_turned && has_settled);
    }
    update_target(agent, stride);
    if (agent->has_target) {
        double support_height = advance(agent, body, stride, proximity_grid);
        follow_ground(agent, body, stride, support_height);
        check_progress(agent, body, stride);
    }
    return true;
}
