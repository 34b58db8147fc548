// An agent is a unit that the crowd is moving. A few times a second it decides what to do
// (behavior.h), and on every tick it takes a step (locomotion.h). Positions and distances are in
// world space, and times are in ticks.
#pragma once

#include "walk/crowd/collision.h"
#include "walk/crowd/group.h"
#include "walk/path_following.h"
#include "walk/planner.h"

enum { DECISION_TICKS = 6, MAX_CONTACTS = 12, MAX_MOVES = 40, MAX_CORNERS = 6 };

typedef enum {
    AGENT_PLANNING, // it waits for its leg's route, or for a new one
    AGENT_JOINING,  // it began off the ground or inside something, and goes straight to its route
    AGENT_WALKING,  // it follows its route
    AGENT_MANEUVERING, // it backs and turns out of a tight spot
    AGENT_YIELDING,    // it gets out of another's way
    AGENT_SETTLING,    // it has arrived or been stopped, and turns and comes down on the ground
    AGENT_RESTING      // it is done, but keeps its place while any of its group still walks
} AgentState;

typedef enum {
    MOVE_FORWARD,
    MOVE_BACK,
    MOVE_TURN_LEFT,
    MOVE_TURN_RIGHT,
    MOVE_LEFT,
    MOVE_RIGHT
} Move;

// A short list of moves, and how far the agent has got with it.
typedef struct {
    uint8_t moves[MAX_MOVES];
    uint8_t count, done;
    float share_done; // of the present move
} Maneuver;

// How far an agent has got on the way to its place.
typedef struct {
    uint32_t file_left;         // cells of its file's path; UINT32_MAX until it has looked
    bool has_reached_formation; // it has come near the formation, and been handed a place
    uint8_t corner_count;
    uint32_t corners[MAX_CORNERS]; // nav cells on a way of its own; the next is last
} RouteProgress;

// What an agent does until its next decision.
typedef struct {
    Vec3 direction; // normalised
    double stride;  // in each tick; 0 while it waits
    bool is_direct; // nothing has deflected it, so it keeps aiming at its target
    bool sidesteps; // it does not turn to face that way; a vehicle reverses
    bool docks;     // it turns to its place's facing as it goes
} Steering;

typedef struct {
    // What its neighbours read comes first, to share cache lines.
    Slot slot;
    AgentState state;
    Body *body; // borrowed
    Leg *leg;   // the current one, owned with all that follow; NULL if it has no order
    Vec3 foot;
    Vec3 velocity;   // as others should expect it
    Vec3 wanted;     // the normalised direction that it would take if it were alone
    bool is_vehicle; // it moves only along its heading
    bool is_patient; // at its last decision, it was neither stalled nor insisting

    // See right_of_way.h.
    uint64_t priority;
    Slot yields_to; // the agent whose lane it keeps out of, or NO_SLOT
    Slot defers_to; // the last that it yielded to, which it asks nothing of until `defers_until`
    uint32_t defers_until, lane_until, priority_until, insists_until;
    Footprint lane; // that it has asked others to keep out of
    Slot blocker;   // what held it up at its last decision, or NO_SLOT

    ClearanceMap
        *clearance_map; // one reference; NULL before its first route, and once it is released
    uint32_t nav_cell;  // under the foot; while it is joining, the one that it heads for
    float inset;        // how far its outline may be in a wall; more than usual if it began in one
    float full_stride;
    bool is_stopping;   // it has been told to stop, and walks on only to free ground
    bool shows_walking; // its walk clip is playing
    Steering steering;
    Course course;
    RouteProgress route;
    Maneuver maneuver; // followed in place of `steering`, until it is done

    // What stopped a step since its last decision.
    Slot bumped;
    bool has_bumped_wall;

    Vec3 last_step;
    float last_turn; // as a sine
    uint32_t last_step_at;
    uint32_t stepped_at; // when it last moved or turned

    // See patience.h.
    Vec3 anchor;
    float allowance;
    float least_left;            // to go, at the start of any maneuver on this leg
    uint8_t fruitless_maneuvers; // since that last fell
    uint32_t progressed_at;
    uint32_t queue_moved_at,
        queue_origin; // the progress that it shares, and when that was really made

    uint32_t state_since, next_decision, next_look, next_look_for_place, next_maneuver;
    // The units that it can touch before its next decision; more than fit means that any can.
    uint32_t contact_count;
    Slot contacts[MAX_CONTACTS];
} Agent;

// All agents, and what they know of each other.
typedef struct {
    Level *level;       // borrowed
    const Body *bodies; // borrowed; by slot
    ARRAY(Agent) list;
    ARRAY(uint32_t) index_of; // by slot: the agent's index in `list` plus one, or 0
    ProximityGrid occupancy;  // by slot: the true footprint of every entity that is not static
    ProximityGrid places;     // by slot: each agent's place, as a point
    double longest_stride;    // of any agent
    uint32_t tick;
    bool has_fallen_short; // an order has ended with a unit far from its goal; the owner clears it
} Agents;

// A vehicle is long, or low.
bool body_is_vehicle(const Body *body);
// The most that the agent turns in a tick.
Turn agent_turn_rate(const Agent *agent);
void agent_enter(Agent *agent, AgentState state, uint32_t tick);
// Puts the agent on a map, in the cell under its foot. Returns false if it is not on that ground.
bool agent_use_map(Agent *agent, ClearanceMap *clearance_map);
// Sets `inset` to the least at which the agent fits where it is.
void agent_fit_inset(Agent *agent);
// Whether the agent's centre can go that far in a normalised direction, with room for its width.
bool agent_has_ground_ahead(const Agent *agent, Vec3 direction, double distance);

// The slot's agent, or NULL.
static inline Agent *agents_find(const Agents *agents, Slot slot) {
    uint32_t number = slot < agents->index_of.count ? agents->index_of.items[slot] : 0;
    return number ? &agents->list.items[number - 1] : NULL;
}

static inline const Footprint *agents_footprint(const Agents *agents, Slot slot) {
    return &agents->occupancy.entries.items[slot].footprint;
}

// Accepts NULL, for a unit with no agent.
static inline bool agent_is_idle(const Agent *agent) {
    return !agent || agent->state >= AGENT_SETTLING;
}

// Whether no edge of the ground is within about that distance of the agent's foot.
static inline bool agent_has_clearance(const Agent *agent, double distance) {
    const ClearanceMap *map = agent->clearance_map;
    return map->clearance[agent->nav_cell] * map->grid->cell >= STRAIGHT_STEP * distance;
}

static inline bool agent_can_turn(const Agent *agent) {
    return agent_has_clearance(agent, agent->body->turn_radius + agent->clearance_map->grid->cell);
}

static inline bool move_is_turn(Move move) {
    return move == MOVE_TURN_LEFT || move == MOVE_TURN_RIGHT;
}

static inline bool agent_has_maneuver(const Agent *agent) {
    return agent->maneuver.done < agent->maneuver.count;
}

// The unit for an agent's margins: half of its narrower side.
static inline double agent_girth(const Agent *agent) {
    return lesser(agent->body->half[0], agent->body->half[1]);
}
