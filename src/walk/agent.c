#include "walk/agent.h"

#include "walk/avoidance.h"
#include "walk/path_following.h"

enum { AIM_TICKS = 16, SPELL_TICKS = 45, STEADY_TICKS = 24 };
// After so many spells with no headway, it passes through others, and then through anything.
enum { SPELLS_TO_GHOST = 3, SPELLS_TO_FORCE = 6 };
#define LEAST_HEADWAY 0.12 // of its speed
// It turns 9 degrees a tick.
#define TURN_COSINE 0.987688340595138
#define TURN_SINE 0.156434465040231
// The shares by which its velocity and its lean follow, each tick.
#define QUICKNESS 0.2
#define LEAN_QUICKNESS 0.25
#define CLIMB_STRIDES 1.5

void leg_free(Leg *leg) {
    while (leg) {
        Leg *next = leg->next;
        route_release(leg->route);
        free(leg);
        leg = next;
    }
}

static const Passage *passage_of(const March *march) {
    return march->leg->route->passage;
}

static bool is_in_cell(const GroundMap *map, uint32_t foothold, Vec3 place) {
    return ground_map_cell(map, 0, place.x) == map->footholds.items[foothold].column &&
           ground_map_cell(map, 1, place.z) == map->footholds.items[foothold].row;
}

void march_begin(March *march, int32_t delay) {
    const Leg *leg = march->leg;
    const Passage *passage = passage_of(march);
    Vec3 start = ground_map_place(passage->map, leg->start);
    // After a waypoint it is near its start, and as a rule need not go back to it.
    uint32_t here = passage_trace(passage, leg->start, start, march->foot,
                                  &(Clearing){.room = leg->route->girth.least});
    *march = (March){.slot = march->slot,
                     .leg = march->leg,
                     .foot = march->foot,
                     .velocity = march->velocity,
                     .aim = start,
                     .foothold = here == NO_FOOTHOLD ? leg->start : here,
                     .aimed_at = leg->start,
                     .until_aim = delay,
                     .is_astray = here == NO_FOOTHOLD,
                     .has_aim = here == NO_FOOTHOLD};
}

// Returns whether it faces that way now.
static bool turn_towards(Body *body, Vec3 way) {
    if (vec3_dot(body->ahead, way) >= TURN_COSINE) {
        body->ahead = way;
        return true;
    }
    Vec3 side = side_of(body->ahead);
    body->ahead = vec3_unit(vec3_along(vec3_scale(body->ahead, TURN_COSINE), side,
                                       vec3_dot(side, way) < 0 ? -TURN_SINE : TURN_SINE));
    return false;
}

// Along a wall if it must. Returns whether it got the whole way.
static bool move_on_ground(March *march, Vec3 step) {
    const Clearing clearing = {.room = march->leg->route->girth.least};
    const Vec3 along_x = {step.x, 0, 0}, along_z = {0, 0, step.z};
    const Vec3 tries[] = {step, fabs(step.x) > fabs(step.z) ? along_x : along_z,
                          fabs(step.x) > fabs(step.z) ? along_z : along_x};
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        Vec3 to = vec3_add(march->foot, tries[i]);
        uint32_t foothold =
            passage_trace(passage_of(march), march->foothold, march->foot, to, &clearing);
        if (foothold != NO_FOOTHOLD) {
            march->foothold = foothold;
            march->foot = to;
            return i == 0;
        }
    }
    return false;
}

// Straight for a foothold, whatever is in the way.
static void stray_to(March *march, uint32_t foothold) {
    march->foothold = foothold;
    march->aim = ground_map_place(passage_of(march)->map, foothold);
    march->is_astray = march->has_aim = true;
    march->is_direct = false;
}

// Over 1 only if it goes round in circles. Waiting in a queue adds nothing.
static double share_walked(const March *march, const Body *body) {
    const double most_detour = 2, spare_reaches = 60;
    return march->walked / (most_detour * march->leg->length +
                            spare_reaches * greater(body->reach, passage_of(march)->map->cell));
}

// A late one has to get past all that stand already, and may take only so long over it.
static bool is_overdue(March *march, double stride) {
    const double most_slowing = 2.5;
    const Route *route = march->leg->route;
    double left = level_distance(march->foot, march->leg->place);
    if (!march->due && (march->is_direct || left <= route->spread)) {
        double ticks = most_slowing * (left + (march->is_direct ? 0 : route->spread / 2)) / stride;
        march->due = march->age + 2 * SPELL_TICKS + (uint32_t)lesser(ticks, INT32_MAX);
    }
    return march->due && march->age > march->due;
}

static void watch_headway(March *march, const Body *body, double stride) {
    if (++march->age % SPELL_TICKS)
        return;
    march->walked += MAX(march->progress, 0);
    march->held_up =
        march->progress < LEAST_HEADWAY * SPELL_TICKS * stride ? (uint8_t)(march->held_up + 1) : 0;
    march->progress = 0;
    march->until_aim = march->held_up ? 0 : march->until_aim;
    if (is_overdue(march, stride) || march->held_up >= SPELLS_TO_GHOST ||
        share_walked(march, body) > 1)
        march->ghost_until = march->age + SPELL_TICKS;
    bool is_late = share_walked(march, body) > 2;
    if (march->held_up >= SPELLS_TO_FORCE || is_late) {
        stray_to(march, march->is_direct || is_late || march->foothold == march->aimed_at
                            ? march->leg->foothold
                            : march->aimed_at);
        march->held_up = 0;
    }
}

static void renew_aim(March *march, double stride) {
    const GroundMap *map = passage_of(march)->map;
    if (march->is_astray && is_in_cell(map, march->foothold, march->foot)) {
        march->is_astray = false;
        march->until_aim = 0;
    }
    bool is_there = march->has_aim && !march->is_direct &&
                    level_distance(march->foot, march->aim) < greater(stride, map->cell / 2);
    if (march->is_astray || (march->until_aim-- > 0 && !is_there))
        return;
    aiming_choose(march);
    // Spread over the ticks; one that sees its place needs no more until something stops it.
    march->until_aim = march->is_direct
                           ? INT32_MAX
                           : AIM_TICKS - (int32_t)((march->age + march->slot) % (AIM_TICKS / 2));
}

// One that is squeezed from both sides stands, and does not shiver.
static bool may_take(March *march, Vec3 step) {
    bool is_back = vec3_dot(step, march->last_step) < 0;
    if (is_back && march->age < march->steady_until)
        return false;
    march->steady_until = is_back ? march->age + STEADY_TICKS : march->steady_until;
    march->last_step = vec3_dot(step, step) > 0 ? step : march->last_step;
    return true;
}

// Returns the top of what it is over.
static double advance(March *march, Body *body, double stride, const Patches *patches) {
    double left = level_distance(march->foot, march->aim),
           to_place = level_distance(march->foot, march->leg->place);
    Vec3 wanted = left > 0 ? vec3_scale(level_way(march->foot, march->aim), 1 / left) : body->ahead,
         before = march->foot;
    // Its place is free, so the last of the way is straight in.
    double care = march->is_astray || march->age < march->ghost_until
                      ? 0
                      : clamp(to_place / body->reach - 0.7, 0, 1);
    Yielding yielding = giving_way(march, body, patches, wanted, care);
    bool is_landing = care == 0 && (march->is_direct || march->is_astray);
    march->velocity = vec3_mix(march->velocity, yielding.way, is_landing ? 1 : QUICKNESS);
    double pace = vec3_length(march->velocity);
    // A small sidestep does not turn it, and it slows while it faces the wrong way.
    if (to_place > body->reach / 2)
        turn_towards(body, vec3_unit(vec3_along(march->velocity, wanted, 0.5)));
    double length = lesser(
        stride * pace *
            (to_place > body->reach / 2 ? clamp(0.6 + vec3_dot(body->ahead, wanted), 0.3, 1) : 1),
        left);
    Vec3 step = vec3_scale(march->velocity, length / greater(pace, 1e-9));
    if (march->is_astray)
        march->foot = vec3_add(march->foot, step);
    else if (may_take(march, step) && !move_on_ground(march, step))
        march->until_aim = MIN(march->until_aim, AIM_TICKS / 4);
    march->progress += (float)vec3_dot(vec3_sub(march->foot, before), wanted);
    return yielding.perch;
}

// On hills, by the ground under its four sides.
static Vec3 slope_under(const March *march, const Body *body, Vec3 normal) {
    const GroundMap *map = passage_of(march)->map;
    const Heightmap *hills = &map->level->hills;
    if (!hills->heights || map->footholds.items[march->foothold].ground != NO_SLOT)
        return normal;
    const Vec3 ways[2] = {side_of(body->ahead), body->ahead};
    for (int i = 0; i < 2; i++) {
        Vec3 high = vec3_along(march->foot, ways[i], body->half[i]),
             low = vec3_along(march->foot, ways[i], -body->half[i]);
        double rise = (heightmap_at(hills, high.x, high.z) - heightmap_at(hills, low.x, low.z)) /
                      (2 * body->half[i]);
        normal = vec3_along(normal, ways[i], -clamp(rise, -STEEPEST_RISE, STEEPEST_RISE));
    }
    return vec3_unit(normal);
}

// Returns whether it has settled.
static bool follow_ground(March *march, Body *body, double stride, double perch) {
    Vec3 normal;
    double ground = greater(ground_height(passage_of(march)->map, march->foothold, march->foot,
                                          body->leans ? &normal : NULL),
                            perch);
    march->foot.y = clamp(ground, march->foot.y - CLIMB_STRIDES * stride,
                          march->foot.y + CLIMB_STRIDES * stride);
    Vec3 up = body->leans && !march->is_astray ? slope_under(march, body, normal) : body->up;
    up = up.y >= FLATTEST_NORMAL / 2 ? up : body->up;
    bool is_upright = vec3_dot(up, body->up) > 0.99999;
    body->up = is_upright ? up : vec3_unit(vec3_mix(body->up, up, LEAN_QUICKNESS));
    return is_upright && march->foot.y == ground;
}

bool march_step(March *march, Body *body, double stride, const Patches *patches) {
    Leg *leg = march->leg;
    double to_place = level_distance(march->foot, leg->place);
    bool is_near = march->is_direct || (march->is_astray && march->foothold == leg->foothold);
    if (leg->next && is_near && to_place <= greater(stride, body->half_width)) {
        march->leg = leg->next;
        leg->next = NULL;
        leg_free(leg);
        march_begin(march, 0);
        return true;
    }
    if (is_near && to_place <= stride) {
        march->foot = (Vec3){leg->place.x, march->foot.y, leg->place.z};
        march->foothold = leg->foothold;
        march->velocity = (Vec3){0, 0, 0};
        bool faces = turn_towards(body, leg->facing);
        return !follow_ground(march, body, stride, -INFINITY) || !faces;
    }
    renew_aim(march, stride);
    if (march->has_aim) {
        follow_ground(march, body, stride, advance(march, body, stride, patches));
        watch_headway(march, body, stride);
    }
    return true;
}
