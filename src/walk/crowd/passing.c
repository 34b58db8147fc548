#include "walk/crowd/passing.h"

// Only so many groups are looked at, and none smaller than this.
enum { MAX_FLOCKS = 16, MIN_FLOCK = 3 };
// A group keeps together if its mean direction is at least this long.
#define LEAST_COHERENCE 0.7
#define ONCOMING_COSINE (-0.5)
// Groups start to swerve when the gap between them is this many times their overlap.
#define LEAD_RATIO 3
// The steepest swerve, as a slope.
#define MAX_SWERVE 0.9
// In turn radii: the gap that they leave, and the clear ground that a unit needs to swerve into.
#define GAP_RADII 0.5
#define ROOM_RADII 8

// The moments of a group's walking agents. Positions are from `origin`.
typedef struct {
    Group *group;
    Vec3 origin, center, direction;
    double count, xx, xz, zz, turn_radius;
} Flock;

static void add_to(Flock *flock, const Agent *agent) {
    Vec3 at = horizontal_offset(flock->origin, agent->foot);
    flock->count++;
    flock->center = vec3_add(flock->center, at);
    flock->direction = vec3_add(
        flock->direction, vec3_normalize(horizontal_offset(agent->foot, agent->course.target)));
    flock->xx += at.x * at.x;
    flock->xz += at.x * at.z;
    flock->zz += at.z * at.z;
    flock->turn_radius = greater(flock->turn_radius, agent->body->turn_radius);
}

static size_t gather_flocks(const Agents *agents, Flock *flocks) {
    size_t count = 0;
    for (const Agent *agent = agents->list.items; agent < agents->list.items + agents->list.count;
         agent++) {
        Group *group = agent->state == AGENT_WALKING ? agent->leg->group : NULL;
        if (!group || group->size < MIN_FLOCK)
            continue;
        size_t i = 0;
        while (i < count && flocks[i].group != group)
            i++;
        group->swerve = (Vec3){0, 0, 0};
        if (i == count && count < MAX_FLOCKS)
            flocks[count++] = (Flock){group, agent->foot, .count = 0};
        if (i < count)
            add_to(&flocks[i], agent);
    }
    return count;
}

static Vec3 center_of(const Flock *flock) {
    return vec3_along(flock->origin, flock->center, 1 / flock->count);
}

// Units that are spread evenly reach the square root of three times their variance.
static double reach_along(const Flock *flock, Vec3 axis) {
    double mean = vec3_dot(flock->center, axis) / flock->count;
    double square = (flock->xx * axis.x * axis.x + 2 * flock->xz * axis.x * axis.z +
                     flock->zz * axis.z * axis.z) /
                    flock->count;
    return sqrt(3 * greater(square - mean * mean, 0)) + GAP_RADII * flock->turn_radius;
}

static bool keeps_together(const Flock *flock) {
    return flock->count >= MIN_FLOCK &&
           vec3_length(flock->direction) >= LEAST_COHERENCE * flock->count;
}

static void pass(const Flock *a, const Flock *b) {
    Vec3 first = vec3_normalize(a->direction), second = vec3_normalize(b->direction);
    if (!keeps_together(a) || !keeps_together(b) || vec3_dot(first, second) > ONCOMING_COSINE)
        return;
    Vec3 along = vec3_normalize(vec3_sub(first, second)), left = side_of(along);
    Vec3 offset = horizontal_offset(center_of(a), center_of(b));
    double miss = vec3_dot(offset, left), distance = vec3_dot(offset, along);
    double width = reach_along(a, left) + reach_along(b, left),
           depth = reach_along(a, along) + reach_along(b, along);
    double overlap = width - fabs(miss), gap = distance - depth;
    if (overlap <= 0 || gap > LEAD_RATIO * overlap || distance < -depth / 2)
        return;
    double slope = lesser(overlap / greater(gap, a->turn_radius + b->turn_radius), MAX_SWERVE);
    Vec3 swerve = vec3_scale(left, miss < -GAP_RADII * a->turn_radius ? slope : -slope);
    a->group->swerve = swerve;
    b->group->swerve = vec3_scale(swerve, -1);
}

void passing_update(const Agents *agents) {
    Flock flocks[MAX_FLOCKS];
    size_t count = gather_flocks(agents, flocks);
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++)
            pass(&flocks[i], &flocks[j]);
}

bool passing_swerve(Agent *agent) {
    Vec3 swerve = agent->leg->group->swerve;
    double room = ROOM_RADII * agent->body->turn_radius;
    if (vec3_dot(swerve, swerve) == 0 || agent->state != AGENT_WALKING ||
        horizontal_distance(agent->foot, agent->course.target) < room)
        return false;
    Vec3 direction = vec3_normalize(vec3_add(agent->wanted, swerve));
    if (!agent_has_ground_ahead(agent, direction, room))
        return false;
    agent->wanted = direction;
    return true;
}
