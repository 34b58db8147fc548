#include "walk/avoidance.h"

// In a heap it heeds only the first few, so that a tick costs no more than in a crowd.
enum { MAX_HEEDED = 12, MAX_LOOKED_AT = 48 };
// In its own radii: the gap at which it starts to step aside.
#define WARY_GAP 1.6
#define SIDESTEP 1.3
#define PUSH 3.0

typedef struct {
    const Agent *agent;
    const Body *body;
    Vec3 wanted, bend;
    double radius, support_height;
    int heeded, looked_at;
} Looking;

static void heed(Looking *looking, Slot slot, Vec3 towards, double gap, bool is_walking) {
    Vec3 side = side_of(looking->wanted);
    double ahead = vec3_dot(towards, looking->wanted), aside = vec3_dot(towards, side);
    double nearness = lesser(1 - gap / (WARY_GAP * looking->radius), 1);
    if (ahead > 0) {
        // Head on, both keep to the same hand, and so pass.
        double hand = aside > 0.1 ? -1 : 1, brake = nearness * nearness * nearness * ahead;
        looking->bend = vec3_along(looking->bend, side, SIDESTEP * hand * nearness * ahead * ahead);
        looking->bend = vec3_along(looking->bend, towards,
                                   -brake * (is_walking && slot > looking->agent->slot ? 0.8 : 1));
    }
    if (gap < 0)
        looking->bend =
            vec3_along(looking->bend, towards, PUSH * greater(gap / looking->radius, -0.5));
}

static bool look_at(void *context, uint32_t slot, const Footprint *footprint) {
    Looking *looking = context;
    const Agent *agent = looking->agent;
    Vec3 direction = footprint_offset_to(footprint, agent->foot);
    double range = (1 + WARY_GAP) * looking->radius + footprint->round,
           square = vec3_dot(direction, direction);
    if (slot == agent->slot || square >= range * range)
        return ++looking->looked_at > MAX_LOOKED_AT;
    double away = sqrt(square), gap = away - footprint->round - looking->radius;
    bool is_walking = footprint->round > 0;
    if (footprint_overlaps_height(footprint, agent->foot.y, looking->body->height)) {
        // Two in one place part sideways.
        heed(looking, slot,
             away > 0 ? vec3_scale(direction, 1 / away)
                      : vec3_scale(side_of(looking->wanted), slot < agent->slot ? 1 : -1),
             gap, is_walking);
        looking->heeded++;
    } else if (!is_walking && gap < 0 && footprint->low < agent->foot.y) {
        looking->support_height =
            greater(looking->support_height, lesser(footprint->high, agent->foot.y));
    }
    return looking->heeded >= MAX_HEEDED || ++looking->looked_at > MAX_LOOKED_AT;
}

Avoidance avoidance_steer(const Agent *agent, const Body *body, const ProximityGrid *proximity_grid,
                          Vec3 wanted, double care) {
    Looking looking = {agent, body, wanted, {0, 0, 0}, agent_radius(body), -INFINITY, 0, 0};
    proximity_grid_find(proximity_grid, agent->foot, (1 + WARY_GAP) * looking.radius, look_at,
                        &looking);
    Vec3 direction = vec3_along(wanted, looking.bend, care);
    // It waits rather than backs away, or a queue would heave to and fro.
    direction = vec3_along(direction, wanted, greater(-vec3_dot(direction, wanted), 0));
    return (Avoidance){vec3_scale(direction, 1 / greater(vec3_length(direction), 1)),
                       looking.support_height};
}
