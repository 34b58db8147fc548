#include "walk/raised_ground.h"

#include "core/pick/bvh_ray.h"
#include "core/pick/ray.h"

// A movable entity counts as a deck if it is this many times as long as a unit. Anything shorter is
// a crate in a stack, and a unit steps straight down from it.
#define DECK_IN_UNIT_LENGTHS 3
// A ray tests only this many entities, nearest first, so that a pile of them stays cheap.
enum { MAX_LAYERS = 16 };

typedef struct {
    const Level *level;
    double deck_length;
} GroundRule;

static bool is_ground(const void *context, Slot slot, Bounds *bounds) {
    const GroundRule *rule = context;
    const Scene *scene = &rule->level->scene;
    const Entity *entity = &scene->entities[slot];
    return bounds->high[1] > rule->level->ground_y + CONTACT && !takes_order(scene, slot) &&
           (entity->speed <= 0 || !entity->selectable ||
            horizontal_length(bounds) >= rule->deck_length);
}

bool raised_ground_build(RaisedGround *raised_ground, double unit_length) {
    return subset_bvh_build(
        &raised_ground->ground, &raised_ground->level->scene, is_ground,
        &(GroundRule){raised_ground->level, DECK_IN_UNIT_LENGTHS * unit_length});
}

void raised_ground_free(RaisedGround *raised_ground) {
    subset_bvh_free(&raised_ground->ground);
}

// The distance from `foot` down to raised ground other than the entity `slot`; infinite if none.
static double drop_at(const RaisedGround *raised_ground, Slot slot, Vec3 foot) {
    const SubsetBvh *ground = &raised_ground->ground;
    Ray down = {
        {foot.x, foot.y + CONTACT, foot.z}, {0, -1, 0}, foot.y - raised_ground->level->ground_y};
    BvhRayTraversal walk;
    bvh_ray_start(&walk, &ground->bvh, &down, ground->slots.items, sizeof(Slot));
    double drop = INFINITY;
    for (int layer = 0; layer < MAX_LAYERS && drop > CONTACT; layer++) {
        uint32_t item = bvh_ray_next(&walk, down.length);
        if (item == BVH_NO_ITEM)
            break;
        if (ground->slots.items[item] == slot)
            continue;
        drop = lesser(
            drop, pick_ray_on(raised_ground->picker, ground->slots.items[item], &down).distance -
                      CONTACT);
        down.length = lesser(down.length, drop + CONTACT);
    }
    return drop > CONTACT ? drop : 0;
}

// Casts rays under the middle and the corners, so that the entity comes down only once all of it is
// past an edge.
double raised_ground_drop(const RaisedGround *raised_ground, Slot slot, const Bounds *body) {
    Vec3 middle = bounds_center(body), half = vec3_scale(bounds_size(body), 0.5);
    middle.y = body->low[1];
    half = (Vec3){greater(half.x - CONTACT, 0), 0, greater(half.z - CONTACT, 0)};
    double drop = drop_at(raised_ground, slot, middle);
    for (int corner = 0; corner < 4 && drop > 0; corner++) {
        Vec3 offset = {corner & 1 ? half.x : -half.x, 0, corner & 2 ? half.z : -half.z};
        drop = lesser(drop, drop_at(raised_ground, slot, vec3_add(middle, offset)));
    }
    return drop;
}
