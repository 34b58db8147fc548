#include "walk/crowd/right_of_way.h"

#include "core/base/sort.h"

// The bits of a priority, in which less is better. The lowest count the times it was handed on.
enum { FINISHED_SHIFT = 62, ORDER_SHIFT = 40, DISTANCE_SHIFT = 8, ORDER_MASK = (1 << 22) - 1 };
// How long a lane lasts after it was last claimed; a claimant keeps its priority; an agent defers
// to one that it has yielded to; and an agent insists.
enum { LANE_TICKS = 30, KEEP_PRIORITY_TICKS = 60, DEFER_TICKS = 180, INSIST_TICKS = 240 };
#define SAME_WAY_COSINE 0.3
// A lane's length in turn radii, and its margin in girths.
#define LANE_RADII 2.5
#define LANE_MARGIN 0.1
// A vehicle that is further than this cosine from its direction needs room to turn.
#define ALIGNED_COSINE 0.94
// One turn of a maneuver sweeps out this share of a unit's size.
#define TURNING_SWEEP 0.3

void right_of_way_update(const Agents *agents, Agent *agent) {
    if (agents->tick < agent->priority_until)
        return;
    const Leg *leg = agent->leg;
    double distance = agent->state == AGENT_JOINING
                          ? INFINITY
                          : flow_field_distance(leg->flow_field, agent->nav_cell);
    agent->priority = (uint64_t)leg->is_finished << FINISHED_SHIFT |
                      (uint64_t)(leg->group->id & ORDER_MASK) << ORDER_SHIFT |
                      (uint64_t)sort_key((float)(distance - agent->body->half[1]))
                          << DISTANCE_SHIFT;
}

static bool is_on_its_way(const Agent *agent) {
    return agent->state == AGENT_WALKING || agent->state == AGENT_MANEUVERING;
}

static bool is_same_way(const Agent *agent, const Agent *other) {
    return agent->state == AGENT_WALKING && other->state == AGENT_WALKING &&
           vec3_dot(agent->wanted, other->wanted) > SAME_WAY_COSINE;
}

static bool is_same_group(const Agent *agent, const Agent *other) {
    return agent->leg && other->leg && agent->leg->group == other->leg->group;
}

bool right_of_way_is_in_queue(const Agent *agent, const Agent *other) {
    return !agent_is_idle(other) &&
           (is_same_way(agent, other) || (is_same_group(agent, other) &&
                                          !(agent->course.sees_place && other->course.sees_place)));
}

static bool defers(const Agents *agents, const Agent *agent, const Agent *other) {
    return agent->defers_to == other->slot && agents->tick < agent->defers_until;
}

static bool has_priority(const Agent *agent, const Agent *other) {
    return agent->priority != other->priority ? agent->priority < other->priority
                                              : agent->slot < other->slot;
}

// It is far easier for a unit on foot to yield, so a vehicle never does so for one. It waits for
// one that is ahead of it in a queue, unless it is in that one's way itself.
static bool goes_first_by_traffic_rules(const Agent *agent, const Agent *other) {
    if (other->is_vehicle && !agent->is_vehicle)
        return false;
    if (agent->is_vehicle && !other->is_vehicle &&
        (!right_of_way_is_in_queue(agent, other) ||
         (other->blocker == agent->slot && other->steering.stride == 0)))
        return true;
    double lead = vec3_dot(horizontal_offset(other->foot, agent->foot),
                           vec3_add(agent->wanted, other->wanted));
    bool both_drive = agent->is_vehicle && other->is_vehicle && is_same_group(agent, other) &&
                      !agent->course.sees_place && !other->course.sees_place;
    return is_same_way(agent, other) && lead != 0 && !both_drive ? lead > 0
                                                                 : has_priority(agent, other);
}

bool right_of_way_over(const Agents *agents, const Agent *agent, Slot slot) {
    const Agent *other = agents_find(agents, slot);
    if (agent->state == AGENT_YIELDING && slot == agent->yields_to)
        return false;
    // One that has arrived, and is only going back to its place, asks nothing of anybody.
    if (agent->state != AGENT_YIELDING && agent->leg && agent->leg->is_finished)
        return false;
    // A latecomer on foot walks round a vehicle that has taken its place.
    if (other && other->is_vehicle && other->leg && agent_is_idle(other) && !agent->is_vehicle &&
        agent->is_patient)
        return false;
    if (agent_is_idle(other) || !other->leg)
        return can_walk(agents->level, slot) && is_same_side(agents->level, agent->slot, slot) &&
               (agent_is_idle(other) || other->yields_to == agent->slot ||
                has_priority(agent, other));
    if (defers(agents, agent, other) != defers(agents, other, agent) &&
        (agent->is_vehicle || other->is_vehicle || !is_same_way(agent, other)))
        return defers(agents, other, agent);
    if (other->leg->is_finished && agent->state != AGENT_YIELDING)
        return true;
    return agent->is_patient && (other->is_patient || !is_on_its_way(other))
               ? goes_first_by_traffic_rules(agent, other)
               : has_priority(agent, other);
}

// A vehicle that has to turn first needs the circle that it turns in.
Footprint right_of_way_lane(const Agents *agents, const Agent *agent) {
    const Body *body = agent->body;
    const Footprint *own = agents_footprint(agents, agent->slot);
    Turn off = turn_between(body->ahead, agent->wanted);
    double across = fabs(off.cosine) * body->half[0] + fabs(off.sine) * body->half[1];
    double front = fabs(off.sine) * body->half[0] + fabs(off.cosine) * body->half[1];
    double rear = agent->is_vehicle ? front : 0, margin = LANE_MARGIN * agent_girth(agent),
           length = LANE_RADII * body->turn_radius;
    if (agent_has_maneuver(agent) && move_is_turn(agent->maneuver.moves[agent->maneuver.done])) {
        across += TURNING_SWEEP * body->half[1];
        rear = front += TURNING_SWEEP * body->half[0];
        length = 0;
    } else if (agent_has_maneuver(agent) || agent->state == AGENT_YIELDING) {
        length = body->turn_radius / 2;
    } else if (agent->is_vehicle && fabs(off.cosine) < ALIGNED_COSINE) {
        across = front = rear = body->turn_radius;
        length = 0;
    } else if (agent->course.sees_place || agent->is_vehicle) {
        length = lesser(length, horizontal_distance(agent->foot, agent->course.target));
    }
    front += length + margin;
    Vec3 center = vec3_along(footprint_center(own), agent->wanted, (front - rear) / 2);
    return (Footprint){(float)center.x,
                       (float)center.z,
                       own->low,
                       own->high,
                       {(float)agent->wanted.x, (float)agent->wanted.z},
                       {(float)(across + margin), (float)((front + rear) / 2)},
                       0};
}

typedef struct {
    const Agents *agents;
    const Agent *agent;
    SummonsList *summonses;
} LaneClaim;

// Each keeps to the best claim on it. Returns true if memory runs out.
static bool ask_to_keep_out(void *context, uint32_t slot, const Footprint *footprint) {
    const LaneClaim *claim = context;
    const Agent *agent = claim->agent;
    bool is_inside = footprints_overlap(&agent->lane, footprint);
    Agent *other = agents_find(claim->agents, slot);
    if (slot == agent->slot || (agent_is_idle(other) && !is_inside) ||
        !right_of_way_over(claim->agents, agent, slot))
        return false;
    if (!other)
        return !ARRAY_PUSH(claim->summonses, (Summons){slot, agent->slot});
    const Agent *rival = right_of_way_claimant(claim->agents, other);
    bool rival_needs_it = rival && footprints_overlap(&rival->lane, footprint);
    if (!rival || (is_inside != rival_needs_it ? is_inside : agent->priority < rival->priority))
        other->yields_to = agent->slot;
    return false;
}

bool right_of_way_claim(const Agents *agents, Agent *agent, SummonsList *summonses) {
    agent->lane = right_of_way_lane(agents, agent);
    // One that yields has its lane no longer than its claimant, or a ring of them could go on for
    // ever.
    const Agent *claimant =
        agent->state == AGENT_YIELDING ? right_of_way_claimant(agents, agent) : NULL;
    agent->lane_until = claimant ? claimant->lane_until : agents->tick + LANE_TICKS;
    agent->priority_until = MAX(agent->priority_until, agents->tick + KEEP_PRIORITY_TICKS);
    return !proximity_grid_find(&agents->occupancy, footprint_center(&agent->lane),
                                footprint_radius(&agent->lane), ask_to_keep_out,
                                &(LaneClaim){agents, agent, summonses});
}

const Agent *right_of_way_claimant(const Agents *agents, Agent *agent) {
    const Agent *claimant = agents_find(agents, agent->yields_to);
    if (!agent_is_idle(claimant) && agents->tick < claimant->lane_until)
        return claimant;
    agent->yields_to = NO_SLOT;
    return NULL;
}

void right_of_way_inherit(const Agents *agents, Agent *agent, const Agent *claimant) {
    agent->priority = agent->leg && !agent->leg->is_finished
                          ? MIN(agent->priority, claimant->priority + 1)
                          : claimant->priority + 1;
    agent->priority_until = agent->insists_until = 0;
    agent->defers_to = claimant->slot;
    agent->defers_until = agents->tick + DEFER_TICKS;
}

void right_of_way_insist(const Agents *agents, Agent *agent, const Agent *claimant) {
    agent->priority = claimant->priority - (1u << DISTANCE_SHIFT);
    agent->priority_until = agent->insists_until = agents->tick + INSIST_TICKS;
    agent->yields_to = NO_SLOT;
    agent->defers_until = 0;
    agent->is_patient = false;
}
