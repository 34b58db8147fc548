#include "game/orders.h"

#include "base/event.h"
#include "game/formation.h"

#define TURN_PER_TICK radians(540.0 / TICKS_PER_SECOND)

static bool takes_order(const Scene *scene, Slot slot) {
    return scene->entities[slot].selected && scene->entities[slot].speed > 0;
}

static Walker walker_for(const Scene *scene, Slot slot, Vec3 goal) {
    const Transform *transform = &scene->transforms[slot];
    Walker walker = {slot, *transform, transform_position(transform), goal, 0, 0};
    walker.goal.y = walker.position.y;
    Vec3 way = vec3_sub(walker.goal, walker.position), front = transform_column(transform, 2);
    if (vec3_length(way) > 1e-3)
        walker.turn = atan2(vec3_cross(front, way).y, vec3_dot(front, way));
    return walker;
}

// Merges the new walkers with those of the old who were not selected.
static bool replace_walkers(Orders *orders, const Scene *scene, const SlotList *units,
                            const Vec3 *places) {
    Orders merged = {0};
    if (!ARRAY_RESERVE(&merged.walkers, orders->walkers.count + units->count))
        return false;
    const Walker *old = orders->walkers.items;
    for (size_t i = 0, j = 0; i < units->count || j < orders->walkers.count;) {
        Walker *next = &merged.walkers.items[merged.walkers.count];
        if (j < orders->walkers.count && (i == units->count || old[j].slot <= units->items[i])) {
            *next = old[j++];
            merged.walkers.count += !takes_order(scene, next->slot);
        } else {
            *next = walker_for(scene, units->items[i], places[i]);
            merged.walkers.count++;
            i++;
        }
    }
    orders_free(orders);
    *orders = merged;
    return true;
}

size_t orders_give(Orders *orders, const Scene *scene, Vec3 goal) {
    SlotList units = {0};
    Vec3 *places = NULL;
    bool given = ARRAY_RESERVE(&units, scene->selected_count) && scene->selected_count &&
                 BLOCK_RESIZE(places, scene->selected_count);
    for (Slot slot = 0; given && slot < scene->count; slot++)
        if (takes_order(scene, slot))
            units.items[units.count++] = slot;
    given = given && formation_plan(scene, units.items, units.count, goal, places) &&
            replace_walkers(orders, scene, &units, places);
    size_t count = given ? units.count : 0;
    ARRAY_FREE(&units);
    free(places);
    return count;
}

// Returns whether it has further to go.
static bool walk(Walker *walker, Scene *scene) {
    Transform transform = scene->transforms[walker->slot];
    if (walker->turned != walker->turn) {
        walker->turned =
            clamp(walker->turn, walker->turned - TURN_PER_TICK, walker->turned + TURN_PER_TICK);
        transform = transform_turned(&walker->facing, walker->turned);
    }
    double stride = (double)scene->entities[walker->slot].speed / TICKS_PER_SECOND;
    double left = vec3_length(vec3_sub(walker->goal, walker->position));
    walker->position =
        left > stride ? vec3_mix(walker->position, walker->goal, stride / left) : walker->goal;
    transform_set_position(&transform, walker->position);
    scene_move(scene, walker->slot, &transform);
    return left > stride || walker->turned != walker->turn;
}

void orders_tick(Orders *orders, Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < orders->walkers.count; i++) {
        if (!walk(&orders->walkers.items[i], scene))
            continue;
        if (kept != i)
            orders->walkers.items[kept] = orders->walkers.items[i];
        kept++;
    }
    orders->walkers.count = kept;
}

void orders_free(Orders *orders) {
    ARRAY_FREE(&orders->walkers);
}
