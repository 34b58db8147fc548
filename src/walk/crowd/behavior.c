#include "walk/crowd/behavior.h"

#include "walk/crowd/avoidance.h"
#include "walk/crowd/guidance.h"
#include "walk/crowd/journey.h"
#include "walk/crowd/locomotion.h"
#include "walk/crowd/passing.h"
#include "walk/crowd/patience.h"
#include "walk/crowd/place_swaps.h"

// Under this share of its speed, an agent counts as held up. A vehicle asks for way sooner.
#define HELD_PROGRESS 0.3
#define HELD_VEHICLE_PROGRESS 0.95
// In ticks: how long a unit stands against something before it maneuvers, and between two searches;
// how long it tries to yield before it insists; and how long it waits for room to turn at its
// place.
enum { HELD_TICKS = 12, MANEUVER_RETRY_TICKS = 45, YIELD_TICKS = 180, SETTLE_TICKS = 150 };
// One that has come down on another unit waits this long for that to move on.
enum { PERCH_TICKS = 300 };
// An agent that yields goes this many girths clear of the lane, so that it is not asked again at
// once.
#define LANE_CLEARANCE 0.3
// A unit does not turn round for a way of under this many turn radii.
#define SIDESTEP_RADII 1.5
// So short a way is not worth a maneuver.
#define ALL_BUT_THERE_RADII 0.5
// An arrangement may be too tight to turn in, so its units turn this many turn radii before.
#define DOCKING_RADII 4

// ---- Being held up.

static void claim_lane(Behavior *behavior, Agent *agent) {
    behavior->lacks_memory |= !right_of_way_claim(behavior->agents, agent, &behavior->summonses);
}

static uint32_t ticks_still(const Agents *agents, const Agent *agent) {
    return agents->tick - MAX(agent->stepped_at, agent->state_since);
}

static bool find_maneuver(Behavior *behavior, Agent *agent, const Footprint *lane) {
    const Agents *agents = behavior->agents;
    if (!behavior->searches_left || agents->tick < agent->next_maneuver ||
        agent->state == AGENT_JOINING)
        return false;
    behavior->searches_left--;
    bool found = maneuver_find(behavior->search, agents, agent, lane);
    agent->next_maneuver = agents->tick + (found ? HELD_TICKS : MANEUVER_RETRY_TICKS);
    return found;
}

static void start_maneuver(Behavior *behavior, Agent *agent) {
    if (horizontal_distance(agent->foot, agent->leg->place) <=
        ALL_BUT_THERE_RADII * agent->body->turn_radius) {
        journey_stay_here(behavior->agents, agent);
        return;
    }
    if (agent->allowance <= 0 || !find_maneuver(behavior, agent, NULL))
        return;
    patience_note_maneuver(agent);
    Maneuver maneuver = agent->maneuver;
    agent_enter(agent, AGENT_MANEUVERING, behavior->agents->tick);
    agent->maneuver = maneuver;
}

// Asks the unit in the way to yield, or else waits for it. Returns false if neither will help.
static bool deal_with(Behavior *behavior, Agent *agent, Slot blocker) {
    const Agents *agents = behavior->agents;
    const Agent *other = agents_find(agents, blocker);
    agent->blocker = blocker;
    patience_wait_behind(agents, agent, other);
    if (blocker == NO_SLOT || !right_of_way_over(agents, agent, blocker))
        return !agent_is_idle(other);
    claim_lane(behavior, agent);
    return true;
}

// ---- Deciding, by state.

// A unit on foot sidesteps for a short way. A vehicle reverses for one, or while it has no room to
// turn.
static bool sidesteps(const Agent *agent, double distance) {
    const double ahead_cosine = 0.9;
    bool is_short = distance < SIDESTEP_RADII * agent->body->turn_radius;
    double cosine = vec3_dot(agent->wanted, agent->body->ahead);
    if (!agent->is_vehicle)
        return is_short && cosine < ahead_cosine;
    return cosine < 0 && (is_short || (agent->state != AGENT_JOINING && !agent_can_turn(agent)));
}

static void decide_walking(Behavior *behavior, Agent *agent, const Neighbors *neighbors,
                           const Agent *claimant) {
    Agents *agents = behavior->agents;
    if (agent->is_stopping && journey_has_free_ground(agent)) {
        journey_drop_legs(agents, agent);
        return;
    }
    if (journey_lose_patience(behavior->agents, agent))
        return;
    right_of_way_update(agents, agent);
    if (agent->state == AGENT_WALKING)
        place_swaps_look_around(agents, agent);
    PathFinder *finder =
        behavior->finder.expansions < behavior->expansions_allowed ? &behavior->finder : NULL;
    behavior->lacks_memory |= !guidance_update(agents, agent, finder);
    bool swerves = passing_swerve(agent);
    double distance = agent->course.sees_place
                          ? horizontal_distance(agent->foot, agent->course.target)
                          : INFINITY;
    Avoidance avoidance = avoidance_steer(agents, agent, neighbors, distance, claimant);
    agent->steering = avoidance.steering;
    agent->steering.is_direct &= !swerves;
    agent->steering.sidesteps = sidesteps(agent, distance);
    agent->steering.docks = agent->leg->group->rules.keeps_arrangement &&
                            distance < DOCKING_RADII * agent->body->turn_radius;

    Slot blocker = agent->bumped != NO_SLOT ? agent->bumped : avoidance.blocker;
    bool is_held = agent->bumped != NO_SLOT || agent->has_bumped_wall ||
                   avoidance.progress < (agent->is_vehicle && avoidance.steering.is_direct
                                             ? HELD_VEHICLE_PROGRESS
                                             : HELD_PROGRESS);
    bool is_hindered = is_held || !avoidance.steering.is_direct;
    if (agent->state == AGENT_WALKING &&
        (place_swaps_join_at_edge(agents, agent, neighbors, blocker) ||
         (is_hindered && place_swaps_try_with(agents, agent, blocker, is_held)))) {
        guidance_update(agents, agent, NULL);
        agent->steering = avoidance_steer(agents, agent, neighbors, INFINITY, claimant).steering;
        return;
    }
    if (!is_held && !patience_is_stalled(agents, agent))
        return;
    bool will_clear = deal_with(behavior, agent, blocker);
    bool is_wedged =
        agent->has_bumped_wall && agent->bumped == NO_SLOT && agent->steering.stride > 0;
    if (patience_is_stalled(agents, agent) ||
        ((!will_clear || is_wedged) && ticks_still(agents, agent) >= HELD_TICKS))
        start_maneuver(behavior, agent);
}

// Asks for room for the maneuver, and drops it if that does not come.
static void keep_to_maneuver(Behavior *behavior, Agent *agent) {
    if (!agent_has_maneuver(agent))
        return;
    agent->wanted = maneuver_direction(agent);
    bool will_clear = agent->bumped == NO_SLOT ? !agent->has_bumped_wall
                                               : deal_with(behavior, agent, agent->bumped);
    if (!will_clear || ticks_still(behavior->agents, agent) > MANEUVER_RETRY_TICKS)
        agent->maneuver.count = 0;
}

static Footprint widened(const Agent *agent, Footprint lane) {
    lane.half[0] += (float)(LANE_CLEARANCE * agent_girth(agent));
    lane.half[1] += (float)(LANE_CLEARANCE * agent_girth(agent));
    return lane;
}

// Returns whether it has a way out.
static bool step_aside(Behavior *behavior, Agent *agent, const Neighbors *neighbors,
                       const Footprint *lane) {
    const Agents *agents = behavior->agents;
    agent->steering.stride = 0;
    keep_to_maneuver(behavior, agent);
    if (agent_has_maneuver(agent))
        return true;
    double distance =
        agent->is_vehicle ? 0 : avoidance_choose_way_out(agents, agent, neighbors, lane);
    if (distance == 0)
        return find_maneuver(behavior, agent, lane);
    Avoidance avoidance = avoidance_steer(agents, agent, neighbors, distance, NULL);
    agent->steering = (Steering){agent->wanted,
                                 lesser(avoidance.steering.stride, distance / (DECISION_TICKS - 1)),
                                 .sidesteps = sidesteps(agent, distance / 2)};
    Slot blocker = agent->bumped != NO_SLOT ? agent->bumped : avoidance.blocker;
    if (blocker != NO_SLOT)
        deal_with(behavior, agent, blocker);
    return true;
}

static void decide_yielding(Behavior *behavior, Agent *agent, const Neighbors *neighbors,
                            const Agent *claimant) {
    const Agents *agents = behavior->agents;
    const Footprint *own = agents_footprint(agents, agent->slot);
    Footprint lane = claimant ? widened(agent, claimant->lane) : (Footprint){0};
    if (!claimant || footprint_penetration(own, &lane) <= 0) {
        journey_resume(agents, agent);
        return;
    }
    patience_wait_behind(agents, agent, claimant);
    bool has_way_out = step_aside(behavior, agent, neighbors, &lane);
    bool is_stuck =
        ticks_still(agents, agent) >= (has_way_out ? YIELD_TICKS : MANEUVER_RETRY_TICKS);
    if ((!has_way_out || is_stuck) && footprint_penetration(own, &claimant->lane) <= 0) {
        journey_resume(agents, agent);
    } else if (agent->leg && (is_stuck || patience_used(agents, agent) >= PATIENCE_TO_GIVE_UP)) {
        right_of_way_insist(agents, agent, claimant);
        journey_resume(agents, agent);
    }
}

static bool must_yield(const Agents *agents, const Agent *agent, const Agent *claimant) {
    return claimant && agent->state != AGENT_YIELDING && agent->state != AGENT_JOINING &&
           agent->state != AGENT_PLANNING &&
           footprints_overlap(&claimant->lane, agents_footprint(agents, agent->slot));
}

static void decide(Behavior *behavior, Agent *agent) {
    const Agents *agents = behavior->agents;
    const Agent *claimant = right_of_way_claimant(agents, agent);
    Neighbors neighbors = neighbors_find(
        agents, agent, agent_is_idle(agent) && !claimant ? 0 : avoidance_range(agent));
    agent->blocker = NO_SLOT;
    patience_note_position(agents, agent);
    agent->is_patient = agents->tick >= agent->insists_until && !patience_is_stalled(agents, agent);
    if (agent->state != AGENT_JOINING && agent->state != AGENT_PLANNING)
        agent_fit_inset(agent);
    if (must_yield(agents, agent, claimant)) {
        if (agent_is_idle(agent) && agent->leg) {
            leg_finish(agent->leg);
            patience_note_waking(agents, agent);
        }
        agent_enter(agent, AGENT_YIELDING, agents->tick);
        agent->lane_until = 0;
    }
    if (agent->state == AGENT_YIELDING && claimant)
        right_of_way_inherit(agents, agent, claimant);
    if (agent->state == AGENT_YIELDING)
        decide_yielding(behavior, agent, &neighbors, claimant);
    if (agent->state == AGENT_MANEUVERING) {
        bool is_cut_short =
            agent_has_maneuver(agent) && agent->has_bumped_wall && agent->maneuver.done;
        keep_to_maneuver(behavior, agent);
        if (!agent_has_maneuver(agent) &&
            !(is_cut_short && patience_used(agents, agent) < PATIENCE_TO_REPLAN &&
              find_maneuver(behavior, agent, NULL)))
            journey_resume(agents, agent);
    }
    if (agent->state == AGENT_WALKING || agent->state == AGENT_JOINING)
        decide_walking(behavior, agent, &neighbors, right_of_way_claimant(agents, agent));
    agent->bumped = NO_SLOT;
    agent->has_bumped_wall = false;
    // The slot staggers the agents, so that they do not all decide in one tick.
    agent->next_decision =
        agents->tick + DECISION_TICKS - (agents->tick + agent->slot) % DECISION_TICKS;
}

// ---- Moving.

static void tick_settling(const Agents *agents, Agent *agent) {
    const Leg *leg = agent->leg;
    bool has_turned = !leg || vec3_length(leg->facing) == 0 ||
                      locomotion_turn_to(agents, agent, leg->facing) || agent->has_bumped_wall ||
                      ticks_still(agents, agent) > SETTLE_TICKS;
    bool has_settled = locomotion_follow_ground(agents, agent);
    if (!(has_settled || ticks_still(agents, agent) > PERCH_TICKS) || !has_turned)
        return;
    agent_enter(agent, AGENT_RESTING, agents->tick);
    if (leg)
        leg_finish(agent->leg);
}

void behavior_tick(Behavior *behavior, Agent *agent) {
    const Agents *agents = behavior->agents;
    if (agents->tick >= agent->next_decision)
        decide(behavior, agent);
    if (agent->state == AGENT_SETTLING) {
        tick_settling(agents, agent);
    } else if (agent->state != AGENT_PLANNING && agent->state != AGENT_RESTING) {
        locomotion_step(agents, agent);
        locomotion_follow_ground(agents, agent);
        if (agent->state == AGENT_WALKING || agent->state == AGENT_JOINING)
            journey_check_arrival(behavior->agents, agent);
    }
}
