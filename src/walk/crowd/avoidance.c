#include "walk/crowd/avoidance.h"

#include "walk/crowd/right_of_way.h"

// An agent looks ahead for this long, but between these numbers of turn radii.
enum { HORIZON_TICKS = 48 };
#define MIN_HORIZON_RADII 3
#define MAX_HORIZON_RADII 6
// It keeps this long behind whatever is ahead, and stands still rather than creep under this share
// of its speed.
enum { HEADWAY_TICKS = 12 };
#define LEAST_SPEED_SHARE 0.1
// The sharpest bend that a queue takes at speed.
#define BEND_COSINE 0.6
// It keeps this many girths from anything. From an agent that goes first it also keeps this share
// of what that one's corners swing out by, so that both can turn.
#define LEAST_MARGIN 0.08
#define SWING_SHARE 0.8
// As shares of the horizon: a detour must gain this much, and more in a queue; a change of
// direction by a right angle costs this much; and the left costs this much, so that two who meet
// both keep right.
#define LEAST_GAIN 0.06
#define LEAST_GAIN_IN_QUEUE 0.12
#define CHANGE_COST 0.25
#define LEFT_COST 0.02

// 10, 20, 32, 45 and 60 degrees.
static const Turn FAN[] = {{0.984807753012208, 0.173648177666930},
                           {0.939692620785908, 0.342020143325669},
                           {0.848048096156426, 0.529919264233205},
                           {0.707106781186548, 0.707106781186548},
                           {0.5, 0.866025403784439}};

typedef struct {
    Slot slot;
    Footprint footprint;
    Sweep sweep; // from the agent, as it faces now
    Vec3 offset, velocity;
    double margin;
    bool is_passed;         // the agent steers round it, and does not just wait for it
    bool yields, is_queued; // it would give way to the agent; it is in a queue with it
} VelocityObstacle;

typedef struct {
    const Agent *agent;
    const Footprint *own;
    double distance; // the horizon
    VelocityObstacle obstacles[MAX_NEIGHBORS + 1];
    size_t count;
} Surroundings;

// How an agent would fare in one direction.
typedef struct {
    double free;    // how far it would get before it met an obstacle that it steers round
    double stride;  // that keeps its headway to all of them
    Slot blocker;   // what limits those
    bool is_queued; // that one is
} Outlook;

double avoidance_range(const Agent *agent) {
    double radius = agent->body->turn_radius;
    return greater(clamp(HORIZON_TICKS * agent->full_stride, MIN_HORIZON_RADII * radius,
                         MAX_HORIZON_RADII * radius),
                   HEADWAY_TICKS * agent->full_stride);
}

static double swing_of(const Agent *agent) {
    return agent->body->turn_radius - agent->body->half[agent->is_vehicle];
}

static void add_obstacle(Surroundings *around, VelocityObstacle *obstacle) {
    obstacle->sweep = sweep_between(around->own, &obstacle->footprint);
    obstacle->offset =
        horizontal_offset(footprint_center(around->own), footprint_center(&obstacle->footprint));
    around->count++;
}

static void add_neighbor(Surroundings *around, const Agents *agents, Slot slot) {
    const Agent *agent = around->agent, *other = agents_find(agents, slot);
    VelocityObstacle *obstacle = &around->obstacles[around->count];
    bool goes_first = right_of_way_over(agents, agent, slot),
         is_queued = right_of_way_is_in_queue(agent, other);
    // It is for one that follows, even alongside, to keep clear.
    if (goes_first && is_queued && other->state == AGENT_WALKING && !other->is_vehicle &&
        vec3_dot(horizontal_offset(agent->foot, other->foot), agent->wanted) <
            2 * agent->body->half[1])
        return;
    obstacle->slot = slot;
    obstacle->yields = goes_first;
    obstacle->is_queued = is_queued;
    obstacle->footprint = *agents_footprint(agents, slot);
    obstacle->velocity = other ? other->velocity : (Vec3){0, 0, 0};
    obstacle->margin = LEAST_MARGIN * agent_girth(agent);
    // A vehicle keeps its place in a queue, and lets those on foot get out of its way.
    obstacle->is_passed = !agent->is_vehicle || agent_is_idle(other) ||
                          (!is_queued && (other->is_vehicle || !goes_first));
    // A vehicle that is to get out of the way needs room to turn.
    if (goes_first && (agent_is_idle(other) || other->state == AGENT_YIELDING)) {
        const Body *body = &agents->bodies[slot];
        obstacle->margin += body_is_vehicle(body) && (agent->is_vehicle || !agent_is_idle(other))
                                ? body->turn_radius - body->half[0]
                                : 0;
    }
    if (!agent_is_idle(other) && !goes_first && agent->state != AGENT_YIELDING) {
        obstacle->margin +=
            agent->steering.docks ? 0 : SWING_SHARE * (swing_of(agent) + swing_of(other));
        // Nobody cuts in on a vehicle whose turn it is.
        if (other->is_vehicle && right_of_way_over(agents, other, agent->slot)) {
            Footprint lane = right_of_way_lane(agents, other);
            obstacle->footprint =
                footprint_penetration(around->own, &lane) < 0 ? lane : obstacle->footprint;
        }
    }
    add_obstacle(around, obstacle);
}

static void add_lane(Surroundings *around, const Agent *claimant) {
    VelocityObstacle *obstacle = &around->obstacles[around->count];
    *obstacle = (VelocityObstacle){claimant->slot, claimant->lane,
                                   .margin = LEAST_MARGIN * agent_girth(around->agent),
                                   .is_passed = !around->agent->is_vehicle};
    add_obstacle(around, obstacle);
}

// A vehicle will face the way that it goes. What is behind is taken to stand still: it is for that
// one to keep clear.
static double time_to_meet(const Surroundings *around, const VelocityObstacle *obstacle,
                           Vec3 direction) {
    const double slack = 0.9;
    const Sweep *sweep = &obstacle->sweep;
    Sweep turned;
    if (around->agent->is_vehicle) {
        Footprint own = footprint_at(around->agent->body, around->agent->foot, direction);
        turned = sweep_between(&own, &obstacle->footprint);
        sweep = turned.gap > 0 ? &turned : sweep;
    }
    Vec3 velocity = vec3_scale(direction, around->agent->full_stride);
    if (vec3_dot(obstacle->offset, direction) > 0)
        velocity = vec3_sub(velocity, obstacle->velocity);
    return sweep_time_to_contact(sweep, velocity, clamp(slack * sweep->gap, 0, obstacle->margin));
}

static Outlook look_towards(const Surroundings *around, Vec3 direction) {
    double full = around->agent->full_stride;
    Outlook outlook = {around->distance, full, NO_SLOT, false};
    double worst = INFINITY;
    for (const VelocityObstacle *obstacle = around->obstacles;
         obstacle < around->obstacles + around->count; obstacle++) {
        double time = time_to_meet(around, obstacle, direction);
        if (time * full >= around->distance)
            continue;
        double its_stride = clamp(vec3_dot(obstacle->velocity, direction), 0, full),
               its_speed = vec3_length(obstacle->velocity);
        // One ahead in the queue that is only rounding a bend is not slowing down.
        if (obstacle->is_queued && its_stride > BEND_COSINE * its_speed)
            its_stride = lesser(its_speed, full);
        double stride = its_stride + (full - its_stride) * time / HEADWAY_TICKS;
        // It is no use asking one to yield while another that will not is as much in the way.
        double hindrance = stride + (obstacle->yields ? full / 2 : 0);
        if (hindrance < worst) {
            worst = hindrance;
            outlook.blocker = obstacle->slot;
            outlook.is_queued = obstacle->is_queued;
        }
        outlook.stride = lesser(outlook.stride, stride);
        if (obstacle->is_passed)
            outlook.free = lesser(outlook.free, time * full);
    }
    return outlook;
}

// How far short of the horizon's point in the wanted direction the agent would end, as a share.
static double shortfall(const Surroundings *around, double free, double cosine) {
    double share = lesser(free / around->distance, cosine);
    return sqrt(greater(1 + share * share - 2 * share * cosine, 0));
}

static double change_cost(const Agent *agent, Vec3 direction) {
    return CHANGE_COST * (1 - vec3_dot(direction, agent->steering.direction));
}

static void choose_detour(const Surroundings *around, Vec3 *direction, Outlook *outlook) {
    const Agent *agent = around->agent;
    double best = shortfall(around, outlook->free, 1) -
                  (outlook->is_queued ? LEAST_GAIN_IN_QUEUE : LEAST_GAIN) +
                  change_cost(agent, agent->wanted);
    for (size_t i = 0; i < 2 * COUNT_OF(FAN); i++) {
        Turn turn = {FAN[i / 2].cosine, FAN[i / 2].sine * (i % 2 ? 1 : -1)};
        Vec3 candidate = heading_turned(agent->wanted, turn);
        double extra = change_cost(agent, candidate) + (i % 2 ? LEFT_COST : 0);
        if (FAN[i / 2].sine + extra >= best)
            continue;
        Outlook there = look_towards(around, candidate);
        double cost = shortfall(around, there.free, turn.cosine) + extra;
        double room =
            lesser(there.free * turn.cosine,
                   (agent->is_vehicle ? MIN_HORIZON_RADII : 2.0) * agent->body->turn_radius);
        if (cost >= best ||
            (agent->state != AGENT_JOINING && !agent_has_ground_ahead(agent, candidate, room)))
            continue;
        best = cost;
        *direction = candidate;
        *outlook = there;
    }
}

Avoidance avoidance_steer(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                          double distance, const Agent *claimant) {
    Surroundings around;
    around.agent = agent;
    around.own = agents_footprint(agents, agent->slot);
    around.distance = lesser(distance, avoidance_range(agent));
    around.count = 0;
    for (size_t i = 0; i < neighbors->count; i++)
        add_neighbor(&around, agents, neighbors->items[i].slot);
    if (claimant)
        add_lane(&around, claimant);
    Vec3 direction = agent->wanted;
    Outlook outlook = look_towards(&around, direction);
    Slot blocker = outlook.blocker;
    if (outlook.free < around.distance && agent->state != AGENT_YIELDING)
        choose_detour(&around, &direction, &outlook);
    double stride = outlook.stride < LEAST_SPEED_SHARE * agent->full_stride ? 0 : outlook.stride;
    return (Avoidance){{direction, stride, .is_direct = vec3_equal(direction, agent->wanted)},
                       blocker,
                       stride * vec3_dot(direction, agent->wanted) / agent->full_stride};
}

// What it costs to leave the lane in that direction, as a distance.
static double cost_of_way_out(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                              const Sweep *sweeps, Vec3 direction, double distance) {
    const double asking_radii = 2, waiting_radii = 8;
    double radius = agent->body->turn_radius, extra = 0;
    for (size_t i = 0; i < neighbors->count; i++) {
        double free = sweep_time_to_contact(&sweeps[i], direction, 0);
        if (free < distance && right_of_way_over(agents, agent, neighbors->items[i].slot))
            extra += asking_radii * (distance - free) / distance * radius;
        else if (free < distance)
            extra += waiting_radii * radius;
    }
    return distance + extra;
}

double avoidance_choose_way_out(const Agents *agents, Agent *agent, const Neighbors *neighbors,
                                const Footprint *lane) {
    enum { DIRECTIONS_TRIED = 16 };
    const Turn step = {0.923879532511287, 0.382683432365090};
    const Footprint *own = agents_footprint(agents, agent->slot);
    Sweep out = sweep_between(own, lane), sweeps[MAX_NEIGHBORS];
    for (size_t i = 0; i < neighbors->count; i++)
        sweeps[i] = sweep_between(own, agents_footprint(agents, neighbors->items[i].slot));
    Vec3 along = footprint_ahead(lane), direction = along, before = agent->wanted;
    double best = INFINITY, best_distance = 0;
    for (int i = 0; i < DIRECTIONS_TRIED; i++, direction = heading_turned(direction, step)) {
        double distance = sweep_distance_out(&out, direction);
        // Going on ahead of the claimant only puts the trouble off.
        double cost = cost_of_way_out(agents, agent, neighbors, sweeps, direction, distance) +
                      agent->body->turn_radius * (2 * greater(vec3_dot(direction, along), 0) +
                                                  (1 - vec3_dot(direction, before)) / 2);
        if (cost >= best || !agent_has_ground_ahead(agent, direction, distance))
            continue;
        best = cost;
        best_distance = distance;
        agent->wanted = vec3_normalize(direction);
    }
    return best_distance;
}
