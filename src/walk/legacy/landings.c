#include "walk/legacy/landings.h"

bool landings_add(Landings *landings, const Scene *scene, Slot slot, const Footprint *footprint) {
    if (!landings->by_slot.count) {
        if (!ARRAY_RESERVE(&landings->by_slot, scene->count) ||
            !proximity_grid_reset(&landings->proximity_grid, scene->count,
                                  footprint_radius(footprint)))
            return false;
        landings->by_slot.count = scene->count;
    }
    landings->by_slot.items[slot] =
        (Landing){++landings->count, transform_position(&scene->transforms[slot])};
    proximity_grid_put(&landings->proximity_grid, slot, footprint);
    return true;
}

// In a large pile, a walker looks at only so many landings in a tick.
enum { MAX_LOOKED_AT = 48 };

typedef struct {
    const Landings *landings;
    const Scene *scene;
    const Walker *walker;
    const Body *body;
    int looked_at;
    bool is_blocked;
} BlockQuery;

static bool blocks(const BlockQuery *query, Slot slot, const Footprint *footprint) {
    const Walker *walker = query->walker;
    const Landing *landing = &query->landings->by_slot.items[slot];
    double height = query->body->height;
    Vec3 now = transform_position(&query->scene->transforms[slot]);
    bool is_news = slot != walker->slot && landing->number > walker->leg->landings_known;
    bool is_still_there = vec3_length(vec3_sub(now, landing->position)) == 0;
    bool touches =
        footprint_overlaps_height(footprint, walker->foot.y, height) &&
        vec3_length(footprint_offset_to(footprint, walker->foot)) < walker_radius(query->body);
    // The unit that the entity fell from still touches it, but is on its way out.
    bool approaches =
        vec3_dot(walker->velocity,
                 horizontal_offset(walker->foot, (Vec3){footprint->x, 0, footprint->z})) > 0;
    return is_news && is_still_there && touches && approaches;
}

static bool look_at(void *context, uint32_t slot, const Footprint *footprint) {
    BlockQuery *query = context;
    query->is_blocked = blocks(query, slot, footprint);
    return query->is_blocked || ++query->looked_at > MAX_LOOKED_AT;
}

bool landings_block(const Landings *landings, const Scene *scene, const Walker *walker,
                    const Body *body) {
    if (walker->leg->landings_known == landings->count)
        return false;
    BlockQuery query = {landings, scene, walker, body, .is_blocked = false};
    proximity_grid_find(&landings->proximity_grid, walker->foot, walker_radius(body), look_at,
                        &query);
    return query.is_blocked;
}

void landings_clear(Landings *landings) {
    landings->by_slot.count = 0;
}

void landings_free(Landings *landings) {
    ARRAY_FREE(&landings->by_slot);
    proximity_grid_free(&landings->proximity_grid);
}
