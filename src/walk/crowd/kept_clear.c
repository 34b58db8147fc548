#include "walk/crowd/kept_clear.h"

#include "walk/path_following.h"

enum { MAX_DRIVEWAY_BENDS = 8 };

static void add_way(KeptClear *kept, Vec3 from, Vec3 to, const Body *body, double half_width) {
    Vec3 middle = vec3_mix(from, to, 0.5), ahead = vec3_normalize(horizontal_offset(from, to));
    if (kept->count < MAX_KEPT_CLEAR && vec3_length(ahead) > 0)
        kept->ways[kept->count++] =
            (Footprint){(float)middle.x,
                        (float)middle.z,
                        (float)lesser(from.y, to.y),
                        (float)greater(from.y, to.y) + body->height,
                        {(float)ahead.x, (float)ahead.z},
                        {(float)half_width, (float)horizontal_distance(from, to) / 2},
                        0};
}

void kept_clear_add_doorways(KeptClear *kept, const FlowField *flow_field,
                             const OrderedUnit *unit) {
    const ClearanceMap *map = flow_field->clearance_map;
    const Body *body = unit->body;
    uint32_t at = flow_field_follow(flow_field, unit->start, flow_field->spread);
    Vec3 from = nav_grid_position(map->grid, at);
    for (; flow_field_distance(flow_field, at) > body->turn_radius;
         at = flow_field_next(flow_field, at)) {
        Vec3 here = nav_grid_position(map->grid, at);
        if (horizontal_distance(from, here) < body->turn_radius)
            continue;
        double clearance = map->clearance[at] * map->grid->cell / STRAIGHT_STEP;
        if (clearance < body->turn_radius + body->half_width)
            add_way(kept, from, here, body, clearance);
        from = here;
    }
}

void kept_clear_add_driveway(KeptClear *kept, const FlowField *flow_field,
                             const OrderedUnit *unit) {
    uint32_t entry = flow_field_follow(flow_field, unit->start, flow_field->spread);
    Follower follower = {flow_field,     nav_grid_position(flow_field->clearance_map->grid, entry),
                         unit->place,    entry,
                         unit->nav_cell, ON_ALLY};
    Course course = {.target_cell = entry};
    for (int bends = 0;
         bends < MAX_DRIVEWAY_BENDS && !course.sees_place && kept->count < MAX_KEPT_CLEAR;
         bends++) {
        if (!course_head_for_place(&course, &follower))
            course_follow_flow(&course, &follower);
        add_way(kept, follower.foot, course.target, unit->body,
                (unit->body->half_width + unit->body->turn_radius) / 2);
        follower.nav_cell = course.target_cell;
        follower.foot = nav_grid_position(flow_field->clearance_map->grid, course.target_cell);
    }
}
