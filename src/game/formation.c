#include "game/formation.h"

#include "base/sort.h"

#define ELBOW_ROOM 1.1

// The radius of the circle that a unit sweeps as it turns about its origin.
static double turning_radius(const Scene *scene, Slot slot) {
    const Transform *transform = &scene->transforms[slot];
    const Bounds *bounds = &scene_mesh_of(scene, slot)->bounds;
    double square = 0;
    for (int i = 0; i < 8; i++) {
        Vec3 corner = bounds_corner(bounds, i);
        double x = vec3_dot(vec3_from(transform->rows[0]), corner);
        double z = vec3_dot(vec3_from(transform->rows[2]), corner);
        square = greater(square, x * x + z * z);
    }
    return sqrt(square);
}

typedef struct {
    const Scene *scene;
    const Slot *units;
    SortPair *pairs, *spare; // their items index `units`
    Vec3 center;
} Ranks;

static void sort_along(const Ranks *ranks, size_t first, size_t count, Vec3 direction) {
    for (size_t i = first; i < first + count; i++) {
        Vec3 position =
            transform_position(&ranks->scene->transforms[ranks->units[ranks->pairs[i].item]]);
        ranks->pairs[i].key =
            sort_key((float)vec3_dot(vec3_sub(position, ranks->center), direction));
    }
    sort_pairs(ranks->pairs + first, ranks->spare, count);
}

// Lays out one row across `right`, each unit taking its own width, and returns the row's depth.
static double place_row(const Ranks *ranks, size_t first, size_t count, Vec3 right, Vec3 *places) {
    double width = 0, depth = 0;
    for (size_t i = first; i < first + count; i++) {
        uint32_t unit = ranks->pairs[i].item;
        double room = 2 * ELBOW_ROOM * turning_radius(ranks->scene, ranks->units[unit]);
        places[unit] = vec3_scale(right, width + room / 2);
        width += room;
        depth = greater(depth, room);
    }
    for (size_t i = first; i < first + count; i++)
        places[ranks->pairs[i].item] = vec3_along(places[ranks->pairs[i].item], right, -width / 2);
    return depth;
}

static void place_all(Ranks *ranks, size_t count, Vec3 goal, Vec3 *places) {
    for (size_t i = 0; i < count; i++) {
        ranks->pairs[i].item = (uint32_t)i;
        Vec3 position = transform_position(&ranks->scene->transforms[ranks->units[i]]);
        ranks->center = vec3_along(ranks->center, position, 1.0 / (double)count);
    }
    Vec3 ahead = vec3_unit((Vec3){goal.x - ranks->center.x, 0, goal.z - ranks->center.z});
    if (vec3_length(ahead) == 0)
        ahead.z = 1;
    Vec3 back = vec3_scale(ahead, -1), right = {-ahead.z, 0, ahead.x}, mean = {0, 0, 0};

    sort_along(ranks, 0, count, back);
    size_t columns = (size_t)ceil(sqrt((double)count));
    double behind = 0;
    for (size_t first = 0; first < count; first += columns) {
        size_t in_row = MIN(columns, count - first);
        sort_along(ranks, first, in_row, right);
        double depth = place_row(ranks, first, in_row, right, places);
        for (size_t i = first; i < first + in_row; i++) {
            Vec3 *place = &places[ranks->pairs[i].item];
            *place = vec3_along(*place, back, behind + depth / 2);
            mean = vec3_along(mean, *place, 1.0 / (double)count);
        }
        behind += depth;
    }
    for (size_t i = 0; i < count; i++)
        places[i] = vec3_add(goal, vec3_sub(places[i], mean));
}

bool formation_plan(const Scene *scene, const Slot *units, size_t count, Vec3 goal, Vec3 *places) {
    Ranks ranks = {.scene = scene, .units = units};
    bool has_room = BLOCK_RESIZE(ranks.pairs, count) && BLOCK_RESIZE(ranks.spare, count);
    if (has_room && count)
        place_all(&ranks, count, goal, places);
    free(ranks.pairs);
    free(ranks.spare);
    return has_room;
}
