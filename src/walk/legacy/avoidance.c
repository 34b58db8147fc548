#include "walk/legacy/avoidance.h"

// A walker reacts to only the first few neighbours, and looks at only so many, so that a tick costs
// no more in a pile of units than in an ordinary crowd.
enum { MAX_NEIGHBORS = 12, MAX_VISITS = 48 };
// The gap, in the walker's radii, at which it starts to react.
#define REACTION_GAP 1.6
// The strengths of the forces. The pull towards the target is 1.
#define SIDESTEP_STRENGTH 1.3
#define SEPARATION_STRENGTH 3.0
// An overlap deeper than this many radii pushes no harder.
#define MAX_OVERLAP 0.5
// A neighbour is head on while the sine of its bearing is within this.
#define HEAD_ON_SINE 0.1
// Of two walking units, the one in the lower slot brakes only this much, which breaks a deadlock.
#define RIGHT_OF_WAY_BRAKING 0.8

typedef struct {
    const Walker *walker;
    const Body *body;
    Vec3 wanted;
    Vec3 force;    // the sum so far
    double radius; // the walker's
    double support_height;
    int neighbors, visits;
} Steering;

// `towards` is the normalised direction to the neighbour. `gap` is negative if the two overlap.
static void add_forces(Steering *steering, Slot slot, Vec3 towards, double gap, bool is_walking) {
    Vec3 side = side_of(steering->wanted);
    double ahead = vec3_dot(towards, steering->wanted), aside = vec3_dot(towards, side);
    double nearness = lesser(1 - gap / (REACTION_GAP * steering->radius), 1); // 1 when they touch
    if (ahead > 0) {
        // It steps away from the neighbour. Head on, each turns the same way, so they pass.
        double hand = aside > HEAD_ON_SINE ? -1 : 1;
        double sidestep = SIDESTEP_STRENGTH * hand * nearness * ahead * ahead;
        steering->force = vec3_along(steering->force, side, sidestep);

        bool has_right_of_way = is_walking && slot > steering->walker->slot;
        double brake = nearness * nearness * nearness * ahead;
        steering->force = vec3_along(steering->force, towards,
                                     -brake * (has_right_of_way ? RIGHT_OF_WAY_BRAKING : 1));
    }
    if (gap < 0) {
        double separation = SEPARATION_STRENGTH * greater(gap / steering->radius, -MAX_OVERLAP);
        steering->force = vec3_along(steering->force, towards, separation);
    }
}

static bool visit_neighbor(void *context, uint32_t slot, const Footprint *footprint) {
    Steering *steering = context;
    const Walker *walker = steering->walker;
    Vec3 offset = footprint_offset_to(footprint, walker->foot);
    double range = (1 + REACTION_GAP) * steering->radius + footprint->round;
    double square = vec3_dot(offset, offset);
    if (slot == walker->slot || square >= range * range)
        return ++steering->visits > MAX_VISITS;

    double distance = sqrt(square), gap = distance - footprint->round - steering->radius;
    bool is_walking = footprint->round > 0; // those that stand are rectangles
    if (footprint_overlaps_height(footprint, walker->foot.y, steering->body->height)) {
        // Two in the very same place part sideways, each to its own side.
        Vec3 towards = distance > 0 ? vec3_scale(offset, 1 / distance) : side_of(steering->wanted);
        if (distance == 0 && slot > walker->slot)
            towards = vec3_scale(towards, -1);
        add_forces(steering, slot, towards, gap, is_walking);
        steering->neighbors++;
    } else if (!is_walking && gap < 0 && footprint->low < walker->foot.y) {
        // The walker is above this entity, which holds it up but never lifts it.
        steering->support_height =
            greater(steering->support_height, lesser(footprint->high, walker->foot.y));
    }
    return steering->neighbors >= MAX_NEIGHBORS || ++steering->visits > MAX_VISITS;
}

WalkerSteering walker_steer(const Walker *walker, const Body *body,
                            const ProximityGrid *proximity_grid, Vec3 wanted, double weight) {
    ASSERT(weight >= 0 && weight <= 1);
    Steering steering = {walker, body, wanted, .radius = walker_radius(body),
                         .support_height = -INFINITY};
    proximity_grid_find(proximity_grid, walker->foot, (1 + REACTION_GAP) * steering.radius,
                        visit_neighbor, &steering);
    Vec3 direction = vec3_along(wanted, steering.force, weight);
    // The walker waits rather than backs away, or a queue would heave to and fro.
    double backwards = greater(-vec3_dot(direction, wanted), 0);
    direction = vec3_along(direction, wanted, backwards);
    return (WalkerSteering){vec3_scale(direction, 1 / greater(vec3_length(direction), 1)),
                            steering.support_height};
}
