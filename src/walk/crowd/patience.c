#include "walk/crowd/patience.h"

// Progress should take no longer than this, and the time to walk two turn radii.
enum { GRACE_TICKS = 75 };
// Each agent in a queue waits this much longer than the one before it, up to a limit.
enum { TICKS_PER_QUEUE_PLACE = 20, MAX_QUEUE_TICKS = 600 };
// One that yields may turn and shuffle for this long before it gets anywhere.
enum { TURNING_TICKS = 240 };
enum { MAX_FRUITLESS_MANEUVERS = 8 };
// A leg's allowance is this many times its route, and this many turn radii.
#define MAX_DETOUR 3
#define SPARE_RADII 60
// One that has arrived has at most this many left, and each time that it is woken costs this many.
#define RETURN_RADII 20
#define WAKING_RADII 5.0f

void patience_reset(const Agents *agents, Agent *agent, double distance) {
    agent->least_left = INFINITY;
    agent->fruitless_maneuvers = 0;
    agent->anchor = agent->foot;
    agent->allowance = (float)(MAX_DETOUR * distance + SPARE_RADII * agent->body->turn_radius);
    agent->progressed_at = agent->queue_moved_at = agent->queue_origin = agents->tick;
}

void patience_note_waking(const Agents *agents, Agent *agent) {
    agent->allowance = (float)lesser(agent->allowance, RETURN_RADII * agent->body->turn_radius) -
                       WAKING_RADII * agent->body->turn_radius;
    agent->progressed_at = agent->queue_moved_at = agents->tick;
}

void patience_note_maneuver(Agent *agent) {
    double left = agent->route.has_reached_formation
                      ? horizontal_distance(agent->foot, agent->leg->place)
                      : flow_field_distance(agent->leg->flow_field, agent->nav_cell);
    if (left < agent->least_left - agent->body->turn_radius) {
        agent->least_left = (float)left;
        agent->fruitless_maneuvers = 0;
    } else if (++agent->fruitless_maneuvers >= MAX_FRUITLESS_MANEUVERS) {
        agent->allowance = 0;
    }
}

void patience_note_position(const Agents *agents, Agent *agent) {
    double moved = horizontal_distance(agent->anchor, agent->foot);
    if (moved < agent->body->turn_radius || agent->allowance <= 0)
        return;
    agent->anchor = agent->foot;
    agent->allowance -= (float)moved;
    agent->progressed_at = agent->queue_moved_at = agent->queue_origin = agents->tick;
}

// Waiting is handed on only down the order of priority, or a ring of agents could keep each other
// patient for ever.
void patience_wait_behind(const Agents *agents, Agent *agent, const Agent *blocker) {
    if (!blocker)
        return;
    bool is_queued = blocker->priority < agent->priority && !agent_is_idle(blocker);
    uint32_t origin = is_queued ? blocker->queue_origin : blocker->progressed_at;
    // One with no order has no allowance to run out of, so its progress counts only for a while.
    if (!blocker->leg)
        origin = MIN(origin, agent->progressed_at + MAX_QUEUE_TICKS);
    uint32_t moved_at = is_queued ? blocker->queue_moved_at + TICKS_PER_QUEUE_PLACE : origin;
    if (blocker->state == AGENT_YIELDING)
        moved_at = MAX(moved_at, MIN(blocker->stepped_at, blocker->progressed_at + TURNING_TICKS));
    // Others that keep getting out of its way are no excuse for ever.
    if (blocker->yields_to == agent->slot)
        moved_at = MIN(moved_at, agent->progressed_at + 2 * MAX_QUEUE_TICKS);
    agent->queue_origin = MAX(agent->queue_origin, origin);
    moved_at = MIN(MIN(moved_at, origin + MAX_QUEUE_TICKS), agents->tick);
    agent->queue_moved_at = MAX(agent->queue_moved_at, moved_at);
}

double patience_used(const Agents *agents, const Agent *agent) {
    uint32_t since = agent->allowance > 0 ? agent->queue_moved_at : agent->progressed_at;
    return (agents->tick - since) /
           (GRACE_TICKS + 2 * (double)agent->body->turn_radius / agent->full_stride);
}
