#include "walk/crowd/locomotion.h"

#include "walk/crowd/maneuver.h"
#include "walk/footing.h"

// An overlap that began so may grow by this share of a unit's girth, for rounding.
#define ROUNDING_SHARE 1e-4
// A unit slows as it faces away from where it is going, and stands still past these cosines. A
// vehicle with a wall near turns almost on the spot.
#define MOVING_COSINE 0.3
#define TIGHT_MOVING_COSINE 0.9
#define OPEN_GROUND_RADII 2
// A unit on foot that is within 20 degrees of its direction turns by only 2 in a tick, or each
// little swerve would make it wobble.
#define SLIGHT_COSINE 0.94
#define SLIGHT_TURN ((Turn){0.999390827019096, 0.034899496702501})
enum { REVERSAL_TICKS = 10 };

static bool visit_contacts(const Agents *agents, const Agent *agent, Vec3 foot,
                           FootprintVisit *visit, void *context) {
    if (agent->contact_count > MAX_CONTACTS)
        return proximity_grid_find(&agents->occupancy, foot, agent->body->turn_radius, visit,
                                   context);
    for (uint32_t i = 0; i < agent->contact_count; i++)
        if (visit(context, agent->contacts[i], agents_footprint(agents, agent->contacts[i])))
            return true;
    return false;
}

typedef struct {
    Agent *agent;
    const Footprint *old;
    Footprint moved;
} StepCheck;

static bool is_run_into(void *context, uint32_t slot, const Footprint *other) {
    StepCheck *check = context;
    if (slot == check->agent->slot || !footprints_overlap(&check->moved, other))
        return false;
    double before = footprint_penetration(check->old, other);
    if (before > 0 && footprint_penetration(&check->moved, other) <=
                          before + ROUNDING_SHARE * agent_girth(check->agent))
        return false;
    check->agent->bumped = slot;
    return true;
}

static bool stays_on_ground(const Agent *agent, GroundPose *pose) {
    pose->nav_cell = clearance_map_trace(agent->clearance_map, agent->nav_cell, agent->foot,
                                         pose->foot, &(TraceFilter){.clearance = 1});
    return pose->nav_cell != NO_NAV_CELL &&
           ground_pose_fits(pose, agent->body, agent->clearance_map, agent->inset);
}

// A unit pauses before it steps back on its last step, or turns back on the spot.
static bool reverses(const Agents *agents, const Agent *agent, Vec3 step, double turn) {
    if (vec3_dot(step, step) > 0)
        return agents->tick < agent->last_step_at + REVERSAL_TICKS &&
               vec3_dot(step, agent->last_step) < 0;
    return agents->tick < agent->stepped_at + REVERSAL_TICKS && turn * agent->last_turn < 0;
}

// Moves the agent by `step` and gives it that heading, if it has room to.
static bool try_step(const Agents *agents, Agent *agent, Vec3 step, Vec3 ahead) {
    GroundPose pose = {vec3_add(agent->foot, step), ahead, agent->nav_cell};
    double turn = vec3_dot(side_of(agent->body->ahead), ahead);
    if (reverses(agents, agent, step, turn))
        return false;
    if (agent->state != AGENT_JOINING && !stays_on_ground(agent, &pose)) {
        agent->has_bumped_wall = true;
        return false;
    }
    StepCheck check = {agent, agents_footprint(agents, agent->slot),
                       footprint_at(agent->body, pose.foot, ahead)};
    if (visit_contacts(agents, agent, pose.foot, is_run_into, &check))
        return false;
    agent->foot = pose.foot;
    agent->nav_cell = pose.nav_cell;
    agent->body->ahead = ahead;
    agent->stepped_at = agents->tick;
    agent->last_turn = (float)turn;
    if (vec3_dot(step, step) > 0) {
        agent->last_step = step;
        agent->last_step_at = agents->tick;
    }
    return true;
}

// A unit on foot that brushes something slips along it.
static bool try_sliding(const Agents *agents, Agent *agent, Vec3 step, Vec3 ahead) {
    static const Turn turns[] = {
        {0.866025403784439, 0.5}, {0.5, 0.866025403784439}, {0.173648177666930, 0.984807753012208}};
    const double least_share = 0.4;
    double first_side = vec3_dot(side_of(step), agent->last_step) < 0 ? -1 : 1;
    for (size_t i = 0; i < 2 * COUNT_OF(turns); i++) {
        Turn turn = {turns[i / 2].cosine, turns[i / 2].sine * (i % 2 ? -first_side : first_side)};
        Vec3 slide = vec3_scale(heading_turned(step, turn), greater(turn.cosine, least_share));
        if (try_step(agents, agent, slide, ahead) ||
            try_step(agents, agent, slide, agent->body->ahead))
            return true;
    }
    return false;
}

static double speed_share(Vec3 ahead, Vec3 direction, double least_cosine) {
    const double full_share = 0.9;
    return clamp((vec3_dot(ahead, direction) - least_cosine) / (full_share * (1 - least_cosine)), 0,
                 1);
}

static bool step_on_foot(const Agents *agents, Agent *agent, Vec3 direction, double stride) {
    Vec3 old = agent->body->ahead, step = vec3_scale(direction, stride);
    Vec3 facing = agent->steering.docks ? agent->leg->facing : direction;
    Vec3 ahead = agent->steering.sidesteps && !agent->steering.docks
                     ? old
                     : heading_turned_towards(old, facing,
                                              vec3_dot(old, facing) > SLIGHT_COSINE
                                                  ? SLIGHT_TURN
                                                  : agent_turn_rate(agent));
    bool turns = !vec3_equal(ahead, old);
    if (!turns)
        return try_step(agents, agent, step, old) || try_sliding(agents, agent, step, old);
    return try_step(agents, agent, vec3_scale(step, speed_share(ahead, facing, MOVING_COSINE)),
                    ahead) ||
           try_step(agents, agent, step, old) || try_step(agents, agent, (Vec3){0, 0, 0}, ahead) ||
           try_sliding(agents, agent, step, ahead);
}

// It goes no faster than lets it turn in to its target, or it would circle that.
static bool step_vehicle(const Agents *agents, Agent *agent, Vec3 direction, double stride,
                         double to_target) {
    double gear = agent->steering.sidesteps ? -1 : 1;
    Turn rate = agent_turn_rate(agent);
    Vec3 old = vec3_scale(agent->body->ahead, gear),
         way = heading_turned_towards(old, direction, rate);
    double off = fabs(vec3_dot(side_of(way), direction));
    stride *= speed_share(way, direction,
                          agent_has_clearance(agent, OPEN_GROUND_RADII * agent->body->turn_radius)
                              ? MOVING_COSINE
                              : TIGHT_MOVING_COSINE);
    if (2 * off * stride > rate.sine * to_target)
        stride = rate.sine * to_target / (2 * off);
    Vec3 ahead = vec3_scale(way, gear);
    if (try_step(agents, agent, vec3_scale(way, stride), ahead))
        return true;
    return !vec3_equal(way, old) && stride > 0 &&
           (try_step(agents, agent, (Vec3){0, 0, 0}, ahead) ||
            try_step(agents, agent, vec3_scale(old, stride), agent->body->ahead));
}

static bool follow_steering(const Agents *agents, Agent *agent) {
    const Steering *steering = &agent->steering;
    Vec3 direction = steering->direction;
    double to_target = INFINITY;
    if (steering->is_direct) {
        to_target = horizontal_distance(agent->foot, agent->course.target);
        if (to_target == 0)
            return false;
        direction = vec3_scale(horizontal_offset(agent->foot, agent->course.target), 1 / to_target);
    }
    double stride = lesser(steering->stride, to_target);
    return agent->is_vehicle ? step_vehicle(agents, agent, direction, stride, to_target)
                             : step_on_foot(agents, agent, direction, stride);
}

static bool follow_maneuver(const Agents *agents, Agent *agent) {
    Maneuver next = agent->maneuver;
    Vec3 ahead = agent->body->ahead, step = maneuver_advance(&next, agent, &ahead);
    if (!try_step(agents, agent, step, ahead))
        return false;
    agent->maneuver = next;
    return true;
}

void locomotion_step(const Agents *agents, Agent *agent) {
    Vec3 before = agent->foot;
    Slot bumped = agent->bumped;
    bool had_bumped_wall = agent->has_bumped_wall;
    bool has_moved = agent_has_maneuver(agent)
                         ? follow_maneuver(agents, agent)
                         : agent->steering.stride > 0 && follow_steering(agents, agent);
    if (has_moved && agent->is_vehicle) {
        agent->bumped = bumped;
        agent->has_bumped_wall = had_bumped_wall;
    }
    // A unit on foot turns so quickly that others need not slow for that.
    agent->velocity = has_moved && !agent->is_vehicle && !agent_has_maneuver(agent)
                          ? vec3_scale(agent->steering.direction, agent->steering.stride)
                          : horizontal_offset(before, agent->foot);
}

bool locomotion_turn_to(const Agents *agents, Agent *agent, Vec3 facing) {
    if (!vec3_equal(agent->body->ahead, facing))
        try_step(agents, agent, (Vec3){0, 0, 0},
                 heading_turned_towards(agent->body->ahead, facing, agent_turn_rate(agent)));
    return vec3_equal(agent->body->ahead, facing);
}

typedef struct {
    const Agent *agent;
    Footprint own;
    Footing footing;
} HeightCheck;

// A unit does not sink into one under it, or rise into one over it.
static bool limit_height(void *context, uint32_t slot, const Footprint *other) {
    HeightCheck *check = context;
    const Footprint *own = &check->own;
    double y = check->agent->foot.y;
    if (slot == check->agent->slot || footprints_share_height(own, other) ||
        !footprints_may_touch(own, other) || footprint_penetration(own, other) <= 0)
        return false;
    if (other->low < own->low)
        check->footing.lowest =
            greater(check->footing.lowest, lesser(y, y + other->high - own->low));
    else
        check->footing.highest =
            lesser(check->footing.highest, greater(y, y + other->low - own->high));
    return false;
}

bool locomotion_follow_ground(const Agents *agents, Agent *agent) {
    const NavGrid *grid = agent->clearance_map->grid;
    const NavCell *ground = &grid->nav_cells.items[agent->nav_cell];
    if (!grid->level->heightmap.heights && ground->rise == 0 && (float)agent->foot.y == ground->y &&
        agent->body->up.y == 1)
        return true;
    HeightCheck check = {agent, .footing = {grid, agent->nav_cell, -INFINITY, INFINITY,
                                            .keeps_lean = agent->state == AGENT_JOINING}};
    check.own = footprint_at(agent->body, agent->foot, agent->body->ahead);
    visit_contacts(agents, agent, agent->foot, limit_height, &check);
    double old_y = agent->foot.y;
    bool has_settled =
        footing_follow_ground(&check.footing, agent->body, &agent->foot, agent->full_stride);
    if (agent->state == AGENT_SETTLING && agent->foot.y != old_y)
        agent->stepped_at = agents->tick;
    return has_settled && agent->foot.y > check.footing.lowest;
}
