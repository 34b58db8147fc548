#include "walk/crowd/latecomers.h"

#include "core/base/sort.h"
#include "walk/crowd/formation.h"

// A place is far inside if it is more than this many spacings away. Spots are sought within this
// many.
#define FAR_SPACINGS 3
enum { REACH = 7, SPOTS = (2 * REACH + 1) * (2 * REACH + 1) };
// This share of a group counts as its last.
#define LAST_SHARE 0.3
// The block may grow to this many times its radius.
#define EDGE_RATIO 1.5
// To stand a step nearer the centre is worth a walk of this many.
#define CENTER_WEIGHT 2

typedef struct {
    const Agents *agents;
    const Agent *agent;
    Vec3 point;
    Agent *owner;
} SpotQuery;

static bool is_reserved(void *context, uint32_t slot, const Footprint *place) {
    SpotQuery *query = context;
    const Agent *agent = query->agent;
    Agent *other = agents_find(query->agents, slot);
    if (!other || !other->leg || other == agent ||
        horizontal_distance(footprint_center(place), query->point) >=
            agent->body->turn_radius + other->body->turn_radius)
        return false;
    bool can_be_taken =
        !query->owner && !other->leg->is_finished &&
        other->leg->flow_field == agent->leg->flow_field &&
        other->body->turn_radius == agent->body->turn_radius &&
        horizontal_distance(other->foot, query->point) > 2 * REACH * formation_spacing(agent->body);
    query->owner = other;
    return !can_be_taken;
}

static bool is_stood_on(void *context, uint32_t slot, const Footprint *footprint) {
    const SpotQuery *query = context;
    const Agent *other = agents_find(query->agents, slot);
    return slot != query->agent->slot &&
           (agent_is_idle(other) || !other->leg || other->leg->is_finished) &&
           vec3_length(footprint_offset_to(footprint, query->point)) <
               query->agent->body->turn_radius;
}

// Whether the agent can walk straight to the point, past all that stand.
static bool has_clear_way(const Agents *agents, const Agent *agent, Vec3 point) {
    double radius = agent->body->turn_radius;
    int steps = 1 + (int)(horizontal_distance(agent->foot, point) / (2 * radius));
    for (int step = steps; step > 0; step--) {
        SpotQuery query = {agents, agent, vec3_mix(agent->foot, point, (double)step / steps), NULL};
        if (proximity_grid_find(&agents->occupancy, query.point, radius, is_stood_on, &query))
            return false;
    }
    return true;
}

static bool is_free(const Agents *agents, const Agent *agent, Vec3 point, Spot *spot) {
    const ClearanceMap *map = agent->clearance_map;
    double radius = agent->body->turn_radius;
    SpotQuery query = {agents, agent, point, NULL};
    if (proximity_grid_find(&agents->places, point, formation_spacing(agent->body), is_reserved,
                            &query))
        return false;
    uint32_t nav_cell =
        clearance_map_trace(map, agent->nav_cell, agent->foot, point,
                            &(TraceFilter){.clearance = agent->leg->flow_field->need.minimum});
    point.y = nav_cell == NO_NAV_CELL ? 0 : map->grid->nav_cells.items[nav_cell].y;
    *spot = (Spot){point, nav_cell, query.owner};
    return nav_cell != NO_NAV_CELL &&
           map->standing_clearance[nav_cell] * map->grid->cell >= STRAIGHT_STEP * radius &&
           has_clear_way(agents, agent, point);
}

static bool has_arrived(const Agents *agents, Slot slot) {
    const Agent *agent = agents_find(agents, slot);
    return agent_is_idle(agent) || (agent->leg && agent->leg->is_finished);
}

// A unit that has arrived and is in the agent's way; or, for one of the last, any that is near it.
static Slot arrived_near(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                         Slot blocker) {
    const Group *group = agent->leg->group;
    if (blocker != NO_SLOT && has_arrived(agents, blocker) &&
        agent->steering.stride < agent->full_stride)
        return blocker;
    if ((double)group->unfinished > LAST_SHARE * group->size ||
        horizontal_distance(agent->foot, agent->leg->place) <
            REACH * formation_spacing(agent->body))
        return NO_SLOT;
    for (size_t i = 0; i < neighbors->count; i++)
        if (has_arrived(agents, neighbors->items[i].slot))
            return neighbors->items[i].slot;
    return NO_SLOT;
}

bool latecomers_find_spot(const Agents *agents, const Agent *agent, const Neighbors *neighbors,
                          Slot blocker, Spot *spot) {
    const Leg *leg = agent->leg;
    const Group *group = leg->group;
    double spacing = formation_spacing(agent->body), edge = EDGE_RATIO * group->radius;
    if (group->size < LARGE_GROUP || group->order.type != ORDER_POINT ||
        group->rules.keeps_arrangement || leg->is_finished || leg->next ||
        horizontal_distance(agent->foot, leg->place) < FAR_SPACINGS * spacing ||
        flow_field_distance(leg->flow_field, agent->nav_cell) > 2 * edge)
        return false;
    Slot arrived = arrived_near(agents, agent, neighbors, blocker);
    if (arrived == NO_SLOT)
        return false;
    Vec3 origin = footprint_center(agents_footprint(agents, arrived)), points[SPOTS];
    SortPair order[2 * SPOTS];
    uint32_t count = 0;
    for (int along = -REACH; along <= REACH; along++) {
        for (int across = -REACH; across <= REACH; across++) {
            Vec3 point = vec3_along(vec3_along(origin, side_of(leg->facing), across * spacing),
                                    leg->facing, along * spacing);
            double out = horizontal_distance(point, group->center);
            points[count] = point;
            order[count] = (SortPair){
                sort_key((float)(CENTER_WEIGHT * out + horizontal_distance(agent->foot, point))),
                count};
            count += out <= edge;
        }
    }
    sort_pairs(order, order + SPOTS, count);
    for (uint32_t i = 0; i < count; i++)
        if (is_free(agents, agent, points[order[i].item], spot))
            return true;
    *spot = (Spot){agent->foot, agent->nav_cell, NULL};
    return arrived == blocker && agent->steering.stride < agent->full_stride / 2 &&
           horizontal_distance(agent->foot, group->center) <= edge;
}
