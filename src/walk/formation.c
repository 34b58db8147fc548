#include "walk/formation.h"

#include "core/base/sort.h"

#define ELBOW_ROOM 1.02
#define WIDTH_OVER_DEPTH 1.5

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

// Measured from the units' centre, to the right of the way they go and back along it.
typedef struct {
    float across, back, room;
} Post;

typedef struct {
    Post *units;             // first where each stands, then where it is to stand
    SortPair *pairs, *spare; // their items index `units`
} Ranks;

// Lays out one row with its front at `behind`, each unit taking its own width. Returns its depth.
static double place_row(const Ranks *ranks, size_t first, size_t count, double behind) {
    SortPair *row = ranks->pairs + first;
    double width = 0, depth = 0;
    for (size_t i = 0; i < count; i++) {
        const Post *unit = &ranks->units[row[i].item];
        row[i].key = sort_key(unit->across);
        width += unit->room;
        depth = greater(depth, unit->room);
    }
    sort_pairs(row, ranks->spare, count);
    double across = -width / 2;
    for (size_t i = 0; i < count; i++) {
        Post *unit = &ranks->units[row[i].item];
        *unit = (Post){(float)(across + unit->room / 2), (float)(behind + depth / 2), unit->room};
        across += unit->room;
    }
    return depth;
}

static void place_rows(const Ranks *ranks, size_t count) {
    for (uint32_t i = 0; i < count; i++)
        ranks->pairs[i] = (SortPair){sort_key(ranks->units[i].back), i};
    sort_pairs(ranks->pairs, ranks->spare, count);
    size_t columns = (size_t)ceil(sqrt(WIDTH_OVER_DEPTH * (double)count));
    double behind = 0;
    for (size_t first = 0; first < count; first += columns)
        behind += place_row(ranks, first, MIN(columns, count - first), behind);
}

static Vec3 plan(const Ranks *ranks, const Scene *scene, const Slot *units, size_t count, Vec3 goal,
                 Vec3 *places) {
    Vec3 center = {0, 0, 0}, mean = {0, 0, 0};
    for (size_t i = 0; i < count; i++)
        center = vec3_along(center, transform_position(&scene->transforms[units[i]]),
                            1.0 / (double)count);
    Vec3 back = vec3_unit((Vec3){center.x - goal.x, 0, center.z - goal.z});
    if (vec3_length(back) == 0)
        back.z = -1;
    Vec3 right = {back.z, 0, -back.x};
    for (size_t i = 0; i < count; i++) {
        Vec3 offset = vec3_sub(transform_position(&scene->transforms[units[i]]), center);
        ranks->units[i] = (Post){(float)vec3_dot(offset, right), (float)vec3_dot(offset, back),
                                 (float)(2 * ELBOW_ROOM * turning_radius(scene, units[i]))};
    }
    place_rows(ranks, count);
    for (size_t i = 0; i < count; i++) {
        places[i] =
            vec3_along(vec3_scale(right, ranks->units[i].across), back, ranks->units[i].back);
        mean = vec3_along(mean, places[i], 1.0 / (double)count);
    }
    for (size_t i = 0; i < count; i++)
        places[i] = vec3_add(goal, vec3_sub(places[i], mean));
    return vec3_scale(back, -1);
}

bool formation_plan(const Scene *scene, const Slot *units, size_t count, Vec3 goal, Vec3 *places,
                    Vec3 *ahead) {
    Ranks ranks = {0};
    bool has_room = BLOCK_RESIZE(ranks.units, count) && BLOCK_RESIZE(ranks.pairs, count) &&
                    BLOCK_RESIZE(ranks.spare, count);
    if (has_room && count)
        *ahead = plan(&ranks, scene, units, count, goal, places);
    free(ranks.units);
    free(ranks.pairs);
    free(ranks.spare);
    return has_room;
}
