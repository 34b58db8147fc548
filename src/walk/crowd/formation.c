#include "walk/crowd/formation.h"

#include "walk/crowd/ranks.h"

Vec3 formation_start(const Planner *planner) {
    Vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < planner->units.count; i++)
        sum = vec3_add(sum, planner->units.items[i].from);
    return vec3_scale(sum, 1 / (double)planner->units.count);
}

static void keep_arrangement(const Group *group, Planner *planner) {
    Vec3 shift = horizontal_offset(formation_start(planner), order_goal(&group->order));
    for (size_t i = 0; i < planner->units.count; i++) {
        OrderedUnit *unit = &planner->units.items[i];
        unit->formation_slot = vec3_add(unit->from, shift);
        unit->facing = unit->body->ahead;
    }
}

// A line faces away from the side that its units come from, and a block the way that they arrive.
static Vec3 front_of(Vec3 line, Vec3 approach) {
    Vec3 normal = side_of(vec3_normalize(line));
    if (vec3_length(normal) == 0)
        return approach;
    return vec3_scale(normal, vec3_dot(normal, approach) < 0 ? -1 : 1);
}

static bool form_ranks(const Group *group, Planner *planner, const Scene *scene,
                       Bearings bearings) {
    const Order *order = &group->order;
    OrderedUnit *units = planner->units.items;
    size_t count = planner->units.count;
    Vec3 line = order->type == ORDER_LINE ? horizontal_offset(order->ends[0], order->ends[1])
                                          : (Vec3){0, 0, 0};
    Vec3 start = formation_start(planner), goal = order_goal(order),
         front = front_of(line, bearings.approach);
    // The formation's side, as it lies before the group has wheeled.
    Vec3 first_side =
        heading_turned(bearings.departure, turn_between(bearings.approach, side_of(front)));
    double distance = horizontal_distance(start, goal);
    RankedUnit *ranked = NULL;
    bool has_memory = BLOCK_RESIZE(ranked, count);
    for (size_t i = 0; has_memory && i < count; i++) {
        const Entity *entity = &scene->entities[units[i].slot];
        Vec3 offset = horizontal_offset(start, units[i].from);
        double lateness = distance - vec3_dot(offset, bearings.departure);
        ranked[i] = (RankedUnit){entity->kind, (float)formation_spacing(units[i].body),
                                 (float)(lateness / (group->rules.keeps_pace ? 1 : entity->speed)),
                                 (float)vec3_dot(offset, first_side), 0};
    }
    has_memory = has_memory && ranks_lay_out(ranked, count, vec3_length(line));
    for (size_t i = 0; has_memory && i < count; i++) {
        units[i].formation_slot =
            vec3_along(vec3_along(goal, side_of(front), ranked[i].across), front, -ranked[i].back);
        units[i].facing = front;
    }
    free(ranked);
    return has_memory;
}

bool formation_lay_out(Group *group, Planner *planner, const Scene *scene, Bearings bearings) {
    if (group->rules.keeps_arrangement)
        keep_arrangement(group, planner);
    else if (!form_ranks(group, planner, scene, bearings))
        return false;
    group->center = order_goal(&group->order);
    group->approach = bearings.approach;
    group->radius = group->half_width = 0;
    for (size_t i = 0; i < planner->units.count; i++) {
        Vec3 offset = horizontal_offset(group->center, planner->units.items[i].formation_slot);
        group->radius = greater(group->radius, vec3_length(offset));
        group->half_width =
            greater(group->half_width, fabs(vec3_dot(offset, side_of(group->approach))));
    }
    return true;
}
