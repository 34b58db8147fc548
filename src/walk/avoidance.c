#include "walk/avoidance.h"

// In a heap it heeds only the first few, so that a tick costs no more than in a crowd.
enum { MOST_HEEDED = 12, MOST_LOOKED_AT = 48 };
// In its own radii: the gap at which it starts to step aside.
#define WARY_GAP 1.6
#define SIDESTEP 1.3
#define PUSH 3.0

typedef struct {
    const March *march;
    const Body *body;
    Vec3 wanted, bend;
    double radius, perch;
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
                                   -brake * (is_walking && slot > looking->march->slot ? 0.8 : 1));
    }
    if (gap < 0)
        looking->bend =
            vec3_along(looking->bend, towards, PUSH * greater(gap / looking->radius, -0.5));
}

static bool look_at(void *context, uint32_t slot, const Patch *patch) {
    Looking *looking = context;
    const March *march = looking->march;
    Vec3 way = patch_way_from(patch, march->foot);
    double range = (1 + WARY_GAP) * looking->radius + patch->round, square = vec3_dot(way, way);
    if (slot == march->slot || square >= range * range)
        return ++looking->looked_at > MOST_LOOKED_AT;
    double away = sqrt(square), gap = away - patch->round - looking->radius;
    bool is_walking = patch->round > 0;
    if (patch_is_level_with(patch, march->foot.y, looking->body->height)) {
        // Two in one place part sideways.
        heed(looking, slot,
             away > 0 ? vec3_scale(way, 1 / away)
                      : vec3_scale(side_of(looking->wanted), slot < march->slot ? 1 : -1),
             gap, is_walking);
        looking->heeded++;
    } else if (!is_walking && gap < 0 && patch->low < march->foot.y) {
        looking->perch = greater(looking->perch, lesser(patch->high, march->foot.y));
    }
    return looking->heeded >= MOST_HEEDED || ++looking->looked_at > MOST_LOOKED_AT;
}

Yielding giving_way(const March *march, const Body *body, const Patches *patches, Vec3 wanted,
                    double care) {
    Looking looking = {march, body, wanted, {0, 0, 0}, march_radius(body), -INFINITY, 0, 0};
    patches_find(patches, march->foot, (1 + WARY_GAP) * looking.radius, look_at, &looking);
    Vec3 way = vec3_along(wanted, looking.bend, care);
    // It waits rather than backs away, or a queue would heave to and fro.
    way = vec3_along(way, wanted, greater(-vec3_dot(way, wanted), 0));
    return (Yielding){vec3_scale(way, 1 / greater(vec3_length(way), 1)), looking.perch};
}
