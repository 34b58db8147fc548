#include "walk/crowd/neighbors.h"

// A unit may turn about a point off its centre, and so reach this many times its own radius.
#define SWING_RATIO 1.35
// In a pile of units, an agent looks at only so many.
enum { MAX_VISITS = 256 };

typedef struct {
    Agent *agent;
    const Footprint *own;
    double range, contact_range; // from the agent's foot
    int visits;
    Neighbors found;
} NeighborQuery;

static void insert(Neighbors *neighbors, Neighbor neighbor) {
    if (neighbors->count == MAX_NEIGHBORS &&
        neighbor.distance >= neighbors->items[MAX_NEIGHBORS - 1].distance)
        return;
    neighbors->count += neighbors->count < MAX_NEIGHBORS;
    size_t at = neighbors->count - 1;
    for (; at && neighbors->items[at - 1].distance > neighbor.distance; at--)
        neighbors->items[at] = neighbors->items[at - 1];
    neighbors->items[at] = neighbor;
}

static bool consider(void *context, uint32_t slot, const Footprint *other) {
    NeighborQuery *query = context;
    Agent *agent = query->agent;
    Vec3 offset = horizontal_offset(agent->foot, footprint_center(other));
    double square = vec3_dot(offset, offset),
           furthest = query->range + other->half[0] + other->half[1];
    if (slot == agent->slot || square > furthest * furthest)
        return false;
    double distance = sqrt(square), radius = footprint_radius(other);
    bool is_contact = distance < query->contact_range + SWING_RATIO * radius;
    if (is_contact && agent->contact_count++ < MAX_CONTACTS)
        agent->contacts[agent->contact_count - 1] = slot;
    if ((is_contact || vec3_dot(offset, agent->wanted) > -radius) &&
        footprints_share_height(query->own, other))
        insert(&query->found, (Neighbor){slot, (float)(distance - radius)});
    if (++query->visits < MAX_VISITS)
        return false;
    agent->contact_count = MAX_CONTACTS + 1;
    return true;
}

Neighbors neighbors_find(const Agents *agents, Agent *agent, double range) {
    double radius = agent->body->turn_radius;
    double closing = DECISION_TICKS * (agent->full_stride + agents->longest_stride);
    NeighborQuery query;
    query.agent = agent;
    query.own = agents_footprint(agents, agent->slot);
    query.contact_range = radius + closing;
    query.range = SWING_RATIO * radius + greater(range, closing);
    query.visits = 0;
    query.found.count = agent->contact_count = 0;
    proximity_grid_find(&agents->occupancy, agent->foot, query.range, consider, &query);
    return query.found;
}
