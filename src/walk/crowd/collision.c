#include "walk/crowd/collision.h"

#include "walk/cell_query.h"

// A speed along an axis that is under this share of the whole counts as none.
#define PARALLEL_SHARE 1e-6

Footprint footprint_at(const Body *body, Vec3 foot, Vec3 ahead) {
    Vec3 center =
        vec3_along(vec3_along(foot, side_of(ahead), body->center[0]), ahead, body->center[1]);
    double tilt =
        body->up.y < 1 ? body->turn_radius * sqrt(1 - body->up.y * body->up.y) / body->up.y : 0;
    return (Footprint){(float)center.x,
                       (float)center.z,
                       (float)(foot.y - tilt),
                       (float)(foot.y + body->height + tilt),
                       {(float)ahead.x, (float)ahead.z},
                       {body->half[0], body->half[1]},
                       0};
}

Sweep sweep_between(const Footprint *moving, const Footprint *other) {
    Vec3 a = footprint_ahead(moving), b = footprint_ahead(other);
    double x = (double)other->x - moving->x, z = (double)other->z - moving->z;
    double cosine = fabs(vec3_dot(a, b)), sine = fabs(vec3_dot(side_of(a), b));
    const float *own = moving->half, *its = other->half;
    Sweep sweep = {.axes = {{a.z, -a.x}, {a.x, a.z}, {b.z, -b.x}, {b.x, b.z}},
                   .reach = {own[0] + cosine * its[0] + sine * its[1],
                             own[1] + sine * its[0] + cosine * its[1],
                             its[0] + cosine * own[0] + sine * own[1],
                             its[1] + sine * own[0] + cosine * own[1]},
                   .gap = -INFINITY};
    for (int i = 0; i < 4; i++) {
        sweep.center[i] = sweep.axes[i][0] * x + sweep.axes[i][1] * z;
        double gap = fabs(sweep.center[i]) - sweep.reach[i];
        sweep.parting_axis = gap > sweep.gap ? i : sweep.parting_axis;
        sweep.gap = greater(gap, sweep.gap);
    }
    return sweep;
}

double footprint_penetration(const Footprint *a, const Footprint *b) {
    return -sweep_between(a, b).gap;
}

static double speed_along(const Sweep *sweep, int axis, Vec3 velocity) {
    return sweep->axes[axis][0] * velocity.x + sweep->axes[axis][1] * velocity.z;
}

double sweep_time_to_contact(const Sweep *sweep, Vec3 velocity, double margin) {
    double still = PARALLEL_SHARE * (fabs(velocity.x) + fabs(velocity.z));
    if (sweep->gap <= margin) {
        double closing = speed_along(sweep, sweep->parting_axis, velocity);
        double center = sweep->center[sweep->parting_axis];
        return fabs(closing) > still && closing * center > 0 ? 0 : INFINITY;
    }
    double enter = 0, leave = INFINITY;
    for (int i = 0; i < 4; i++) {
        double speed = speed_along(sweep, i, velocity), reach = sweep->reach[i] + margin;
        double center = speed < 0 ? -sweep->center[i] : sweep->center[i];
        if (fabs(speed) <= still) {
            if (fabs(center) >= reach)
                return INFINITY;
            continue;
        }
        if (center + reach <= 0)
            return INFINITY;
        double slowness = 1 / fabs(speed);
        enter = greater(enter, (center - reach) * slowness);
        leave = lesser(leave, (center + reach) * slowness);
        if (enter >= leave)
            return INFINITY;
    }
    return enter;
}

double sweep_distance_out(const Sweep *sweep, Vec3 direction) {
    double least = INFINITY;
    for (int i = 0; i < 4; i++) {
        double speed = speed_along(sweep, i, direction);
        if (fabs(speed) > PARALLEL_SHARE)
            least = lesser(least, sweep->center[i] / speed + sweep->reach[i] / fabs(speed));
    }
    return greater(least, 0);
}

bool ground_pose_fits(const GroundPose *pose, const Body *body, const ClearanceMap *clearance_map,
                      double inset) {
    static const int corners[][2] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 1}};
    double cell = clearance_map->grid->cell;
    if (clearance_map->clearance[pose->nav_cell] * cell >=
        STRAIGHT_STEP * CHAMFER_SLACK * (body->turn_radius + cell))
        return true;
    Vec3 side = side_of(pose->ahead), from = pose->foot;
    Vec3 center = vec3_along(vec3_along(from, side, body->center[0]), pose->ahead, body->center[1]);
    double across = greater(body->half[0] - inset, 0), along = greater(body->half[1] - inset, 0);
    uint32_t nav_cell = pose->nav_cell;
    for (size_t i = 0; i < COUNT_OF(corners) && nav_cell != NO_NAV_CELL; i++) {
        Vec3 to = vec3_along(vec3_along(center, side, corners[i][0] * across), pose->ahead,
                             corners[i][1] * along);
        nav_cell =
            clearance_map_trace(clearance_map, nav_cell, from, to, &(TraceFilter){.clearance = 1});
        from = to;
    }
    return nav_cell != NO_NAV_CELL;
}
