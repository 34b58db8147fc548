#include "walk/legacy/walker.h"

#include "walk/footing.h"
#include "walk/legacy/avoidance.h"

// A walker chooses a new target at least this often, and sooner after it has met a wall.
enum { RETARGET_TICKS = 16, RETARGET_TICKS_AT_WALL = RETARGET_TICKS / 4 };
// After one step back, it takes no other for this long.
enum { NO_REVERSE_TICKS = 24 };

// Progress is checked this often. Less than MIN_PROGRESS of full speed is a stall.
enum { CHECK_TICKS = 45 };
#define MIN_PROGRESS 0.12
// After so many stalls in a row, it passes through other units; and then through anything.
enum { STALLS_TO_GHOST = 3, STALLS_TO_LEAVE_GRID = 6 };
// It does the same when it has walked these multiples of its allowance; see share_walked.
#define WALKED_TO_GHOST 1
#define WALKED_TO_LEAVE_GRID 2

// It turns by at most 9 degrees a tick.
#define TURN_COSINE 0.987688340595138
#define TURN_SINE 0.156434465040231
// Each tick, its velocity closes this share of the gap to what it should be.
#define VELOCITY_BLEND 0.2

// WalkerSteering is off within this many turn radii of its place, and at full strength one further
// out.
#define NO_AVOIDANCE_RADII 0.7
// It faces along its velocity plus this much of the direction to its target.
#define FACING_BIAS 0.5
// Its speed is scaled by TURNING_SPEED_BASE plus the cosine of its angle from the target, kept
// between MIN_TURNING_SPEED and 1.
#define TURNING_SPEED_BASE 0.6
#define MIN_TURNING_SPEED 0.3
// Keeps a standstill from dividing by zero.
#define MIN_PACE 1e-9

void walker_leg_free(WalkerLeg *leg) {
    while (leg) {
        WalkerLeg *next = leg->next;
        flow_field_release(leg->flow_field);
        free(leg);
        leg = next;
    }
}

static const ClearanceMap *clearance_map_of(const Walker *walker) {
    return walker->leg->flow_field->clearance_map;
}

static bool is_in_cell(const NavGrid *grid, uint32_t nav_cell, Vec3 place) {
    return nav_grid_coordinate(grid, 0, place.x) == grid->nav_cells.items[nav_cell].column &&
           nav_grid_coordinate(grid, 1, place.z) == grid->nav_cells.items[nav_cell].row;
}

void walker_begin(Walker *walker, int32_t delay) {
    const WalkerLeg *leg = walker->leg;
    ASSERT(leg && leg->flow_field && leg->start != NO_NAV_CELL && leg->nav_cell != NO_NAV_CELL);
    const ClearanceMap *clearance_map = clearance_map_of(walker);
    Vec3 start = nav_grid_position(clearance_map->grid, leg->start);
    // After a waypoint the walker is only near the leg's start. If a clear line joins the two, it
    // goes on from where it is; if not, it first goes straight to the start.
    uint32_t here = clearance_map_trace(clearance_map, leg->start, start, walker->foot,
                                        &(TraceFilter){.clearance = leg->flow_field->need.minimum});
    *walker = (Walker){.slot = walker->slot,
                       .leg = walker->leg,
                       .foot = walker->foot,
                       .velocity = walker->velocity,
                       .course = {start, leg->start},
                       .nav_cell = here == NO_NAV_CELL ? leg->start : here,
                       .retarget_ticks = delay,
                       .is_off_grid = here == NO_NAV_CELL,
                       .has_target = here == NO_NAV_CELL};
}

// Turns the body by one tick's worth. Returns whether it now faces `direction`.
static bool turn_towards(Body *body, Vec3 direction) {
    body->ahead = heading_turned_towards(body->ahead, direction, (Turn){TURN_COSINE, TURN_SINE});
    return vec3_equal(body->ahead, direction);
}

// Takes a step on the nav grid. If a wall is in the way, slides along it by taking only the step's
// x or z, the larger first. Returns whether the whole step was taken.
static bool move_on_ground(Walker *walker, Vec3 step) {
    const TraceFilter filter = {.clearance = walker->leg->flow_field->need.minimum};
    const Vec3 along_x = {step.x, 0, 0}, along_z = {0, 0, step.z};
    bool is_mostly_x = fabs(step.x) > fabs(step.z);
    const Vec3 tries[] = {step, is_mostly_x ? along_x : along_z, is_mostly_x ? along_z : along_x};
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        Vec3 to = vec3_add(walker->foot, tries[i]);
        uint32_t nav_cell = clearance_map_trace(clearance_map_of(walker), walker->nav_cell,
                                                walker->foot, to, &filter);
        if (nav_cell != NO_NAV_CELL) {
            walker->nav_cell = nav_cell;
            walker->foot = to;
            return i == 0;
        }
    }
    return false;
}

// Sends the walker straight to a nav cell, whatever is in the way.
static void go_off_grid_to(Walker *walker, uint32_t nav_cell) {
    walker->nav_cell = nav_cell;
    walker->course.target = nav_grid_position(clearance_map_of(walker)->grid, nav_cell);
    walker->is_off_grid = walker->has_target = true;
    walker->course.sees_place = false;
}

// How much of its allowance for this leg the walker has walked. The allowance is generous, so this
// passes 1 only if it goes round in circles. Waiting in a queue adds nothing.
static double share_walked(const Walker *walker, const Body *body) {
    const double max_detour = 2, spare_radii = 60;
    double radius = greater(body->turn_radius, clearance_map_of(walker)->grid->cell);
    return walker->walked / (max_detour * walker->leg->length + spare_radii * radius);
}

// A latecomer has to get past all the units that stand already, and may take only so long over it.
// Sets the deadline once the walker is near its place, and returns whether that has passed.
static bool is_overdue(Walker *walker, double stride) {
    const double max_slowdown = 2.5;
    const uint32_t grace_ticks = 2 * CHECK_TICKS;
    double spread = walker->leg->flow_field->spread;
    double left = horizontal_distance(walker->foot, walker->leg->place);
    if (!walker->deadline && (walker->course.sees_place || left <= spread)) {
        double detour = walker->course.sees_place ? 0 : spread / 2;
        double ticks = max_slowdown * (left + detour) / stride;
        walker->deadline = walker->age + grace_ticks + (uint32_t)lesser(ticks, INT32_MAX);
    }
    return walker->deadline && walker->age > walker->deadline;
}

// Detects a walker that is stuck, and frees it by ever stronger means: a new target, then passing
// through other units, then leaving the grid.
static void check_progress(Walker *walker, const Body *body, double stride) {
    if (++walker->age % CHECK_TICKS)
        return;
    bool has_stalled = walker->progress < MIN_PROGRESS * CHECK_TICKS * stride;
    walker->walked += MAX(walker->progress, 0);
    walker->progress = 0;
    if (has_stalled) {
        walker->stalls++;
        walker->retarget_ticks = 0;
    } else {
        walker->stalls = 0;
    }

    double walked = share_walked(walker, body);
    if (is_overdue(walker, stride) || walker->stalls >= STALLS_TO_GHOST || walked > WALKED_TO_GHOST)
        walker->ghost_until = walker->age + CHECK_TICKS;

    bool is_lost = walked > WALKED_TO_LEAVE_GRID;
    if (walker->stalls >= STALLS_TO_LEAVE_GRID || is_lost) {
        bool skips_route =
            walker->course.sees_place || is_lost || walker->nav_cell == walker->course.target_cell;
        go_off_grid_to(walker, skips_route ? walker->leg->nav_cell : walker->course.target_cell);
        walker->stalls = 0;
    }
    ASSERT(walker->stalls < STALLS_TO_LEAVE_GRID);
}

// Shifts the target sideways by the walker's offset in the formation, if there is room. So in the
// open each walker keeps to its own lane, and they do not all crowd on to the route's one line.
static void keep_lane(Walker *walker, const Follower *follower) {
    const FlowField *flow_field = walker->leg->flow_field;
    const ClearanceMap *clearance_map = flow_field->clearance_map;
    Vec3 side = side_of(vec3_normalize(horizontal_offset(walker->foot, walker->course.target)));
    Vec3 offset = horizontal_offset(nav_grid_position(clearance_map->grid, flow_field->goal),
                                    walker->leg->place);
    double max_shift = horizontal_distance(walker->foot, walker->course.target) / 2;
    Vec3 target = vec3_along(walker->course.target, side,
                             clamp(vec3_dot(offset, side), -max_shift, max_shift));
    uint32_t beside =
        clearance_map_trace(clearance_map, walker->course.target_cell, walker->course.target,
                            target, &(TraceFilter){.clearance = flow_field->need.preferred});
    if (beside != NO_NAV_CELL && follower_sees(follower, beside, target))
        walker->course.target = target;
}

static void choose_target(Walker *walker) {
    const WalkerLeg *leg = walker->leg;
    const Follower follower = {leg->flow_field,  walker->foot,  leg->place,
                               walker->nav_cell, leg->nav_cell, BESIDE_ALLY};
    walker->has_target = true;
    if (!course_head_for_place(&walker->course, &follower) &&
        course_follow_flow(&walker->course, &follower))
        keep_lane(walker, &follower);
}

// Chooses a new target when the old one is reached or its time is up.
static void update_target(Walker *walker, double stride) {
    const NavGrid *grid = clearance_map_of(walker)->grid;
    if (walker->is_off_grid && is_in_cell(grid, walker->nav_cell, walker->foot)) {
        walker->is_off_grid = false;
        walker->retarget_ticks = 0;
    }
    bool is_there =
        walker->has_target && !walker->course.sees_place &&
        horizontal_distance(walker->foot, walker->course.target) < greater(stride, grid->cell / 2);
    if (walker->is_off_grid || (walker->retarget_ticks-- > 0 && !is_there))
        return;
    choose_target(walker);
    // The slot staggers the walkers, so that they do not all choose in one tick. A walker that sees
    // its place needs no other target until something stops it.
    int32_t stagger = (int32_t)((walker->age + walker->slot) % (RETARGET_TICKS / 2));
    walker->retarget_ticks = walker->course.sees_place ? INT32_MAX : RETARGET_TICKS - stagger;
}

// Refuses a second reversal soon after a first, so that a walker squeezed from both sides stands
// still and does not jitter.
static bool allow_step(Walker *walker, Vec3 step) {
    if (vec3_dot(step, walker->last_step) < 0) {
        if (walker->age < walker->no_reverse_until)
            return false;
        walker->no_reverse_until = walker->age + NO_REVERSE_TICKS;
    }
    if (vec3_dot(step, step) > 0)
        walker->last_step = step;
    return true;
}

// How much the walker heeds its neighbours, from 0 to 1. Its place is reserved for it, so the last
// of the way is straight in.
static double avoidance_weight(const Walker *walker, const Body *body, double to_place) {
    if (walker->is_off_grid || walker->age < walker->ghost_until)
        return 0;
    return clamp(to_place / body->turn_radius - NO_AVOIDANCE_RADII, 0, 1);
}

// Steers, turns and takes one horizontal step. Returns WalkerSteering.support_height.
static double advance(Walker *walker, Body *body, double stride,
                      const ProximityGrid *proximity_grid) {
    Vec3 before = walker->foot;
    double to_target = horizontal_distance(before, walker->course.target);
    double to_place = horizontal_distance(before, walker->leg->place);
    Vec3 wanted = body->ahead;
    if (to_target > 0)
        wanted = vec3_scale(horizontal_offset(before, walker->course.target), 1 / to_target);

    double weight = avoidance_weight(walker, body, to_place);
    WalkerSteering avoidance = walker_steer(walker, body, proximity_grid, wanted, weight);
    // With no inertia, it cannot overshoot the point or circle it.
    bool goes_straight_in = weight == 0 && (walker->course.sees_place || walker->is_off_grid);
    walker->velocity =
        vec3_mix(walker->velocity, avoidance.direction, goes_straight_in ? 1 : VELOCITY_BLEND);
    double pace = vec3_length(walker->velocity);

    // A small sidestep does not turn it, and it slows while it faces the wrong way. Very near its
    // place it does not turn at all.
    double turning_speed = 1;
    if (to_place > body->turn_radius / 2) {
        turn_towards(body, vec3_normalize(vec3_along(walker->velocity, wanted, FACING_BIAS)));
        turning_speed =
            clamp(TURNING_SPEED_BASE + vec3_dot(body->ahead, wanted), MIN_TURNING_SPEED, 1);
    }

    double length = lesser(stride * pace * turning_speed, to_target);
    Vec3 step = vec3_scale(walker->velocity, length / greater(pace, MIN_PACE));
    if (walker->is_off_grid)
        walker->foot = vec3_add(walker->foot, step);
    else if (allow_step(walker, step) && !move_on_ground(walker, step))
        walker->retarget_ticks = MIN(walker->retarget_ticks, RETARGET_TICKS_AT_WALL);
    walker->progress += (float)vec3_dot(vec3_sub(walker->foot, before), wanted);
    return avoidance.support_height;
}

static bool follow_ground(Walker *walker, Body *body, double stride, double support_height) {
    Footing footing = {clearance_map_of(walker)->grid, walker->nav_cell, support_height, INFINITY,
                       .keeps_lean = walker->is_off_grid};
    return footing_follow_ground(&footing, body, &walker->foot, stride);
}

bool walker_step(Walker *walker, Body *body, double stride, const ProximityGrid *proximity_grid) {
    WalkerLeg *leg = walker->leg;
    ASSERT(leg && body->is_measured && stride > 0);
    ASSERT(walker->nav_cell < clearance_map_of(walker)->grid->nav_cells.count);
    double to_place = horizontal_distance(walker->foot, leg->place);
    bool heads_for_place =
        walker->course.sees_place || (walker->is_off_grid && walker->nav_cell == leg->nav_cell);

    // A waypoint need only be passed closely.
    if (leg->next && heads_for_place && to_place <= greater(stride, body->half_width)) {
        walker->leg = leg->next;
        leg->next = NULL;
        walker_leg_free(leg);
        walker_begin(walker, 0);
        return true;
    }
    // It has arrived, and has only to turn and settle.
    if (heads_for_place && to_place <= stride) {
        walker->foot = (Vec3){leg->place.x, walker->foot.y, leg->place.z};
        walker->nav_cell = leg->nav_cell;
        walker->velocity = (Vec3){0, 0, 0};
        bool has_turned = turn_towards(body, leg->facing);
        bool has_settled = follow_ground(walker, body, stride, -INFINITY);
        return !(has_turned && has_settled);
    }
    update_target(walker, stride);
    if (walker->has_target) {
        double support_height = advance(walker, body, stride, proximity_grid);
        follow_ground(walker, body, stride, support_height);
        check_progress(walker, body, stride);
    }
    return true;
}
