#include "walk/landings.h"

bool landings_add(Landings *landings, const Scene *scene, Slot slot, const Patch *patch) {
    if (!landings->by_slot.count) {
        if (!ARRAY_RESERVE(&landings->by_slot, scene->count) ||
            !patches_reset(&landings->patches, scene->count, patch_reach(patch)))
            return false;
        landings->by_slot.count = scene->count;
    }
    landings->by_slot.items[slot] =
        (Landing){++landings->count, transform_position(&scene->transforms[slot])};
    patches_put(&landings->patches, slot, patch);
    return true;
}

// In a great heap a walker looks at only so many in a tick.
enum { MOST_LOOKED_AT = 48 };

typedef struct {
    const Landings *landings;
    const Scene *scene;
    const March *march;
    const Body *body;
    int looked_at;
    bool is_blocked;
} BlockQuery;

static bool blocks(const BlockQuery *query, Slot slot, const Patch *patch) {
    const March *march = query->march;
    const Landing *landing = &query->landings->by_slot.items[slot];
    double height = query->body->height;
    Vec3 now = transform_position(&query->scene->transforms[slot]);
    bool is_news = slot != march->slot && landing->number > march->leg->landings_known;
    bool is_still_there = vec3_length(vec3_sub(now, landing->position)) == 0;
    bool touches = patch_is_level_with(patch, march->foot.y, height) &&
                   vec3_length(patch_way_from(patch, march->foot)) < march_radius(query->body);
    // The unit that it fell from still touches it, but is on its way out.
    bool approaches =
        vec3_dot(march->velocity, level_way(march->foot, (Vec3){patch->x, 0, patch->z})) > 0;
    return is_news && is_still_there && touches && approaches;
}

static bool look_at(void *context, uint32_t slot, const Patch *patch) {
    BlockQuery *query = context;
    query->is_blocked = blocks(query, slot, patch);
    return query->is_blocked || ++query->looked_at > MOST_LOOKED_AT;
}

bool landings_block(const Landings *landings, const Scene *scene, const March *march,
                    const Body *body) {
    if (march->leg->landings_known == landings->count)
        return false;
    BlockQuery query = {landings, scene, march, body, .is_blocked = false};
    patches_find(&landings->patches, march->foot, march_radius(body), look_at, &query);
    return query.is_blocked;
}

void landings_clear(Landings *landings) {
    landings->by_slot.count = 0;
}

void landings_free(Landings *landings) {
    ARRAY_FREE(&landings->by_slot);
    patches_free(&landings->patches);
}
