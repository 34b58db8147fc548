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
    float across, back, clearance;
} Post;

typedef struct {
    Post *units;             // first where each stands, then where it is to stand
    SortPair *pairs, *spare; // their items index `units`
} Ranks;

// Lays out one row with its front at `behind`, each unit taking its own width, and spread so that
// the outer two are at least `length` apart. Returns its depth.
static double place_row(const Ranks *ranks, size_t first, size_t count, double behind,
                        double length) {
    SortPair *row = ranks->pairs + first;
    double width = 0, depth = 0;
    for (size_t i = 0; i < count; i++) {
        const Post *unit = &ranks->units[row[i].item];
        row[i].key = sort_key(unit->across);
        width += unit->clearance;
        depth = greater(depth, unit->clearance);
    }
    sort_pairs(row, ranks->spare, count);
    double ends =
        (ranks->units[row[0].item].clearance + ranks->units[row[count - 1].item].clearance) / 2;
    double spare = count > 1 ? greater(length + ends - width, 0) : 0, across = -(width + spare) / 2;
    for (size_t i = 0; i < count; i++) {
        Post *unit = &ranks->units[row[i].item];
        *unit = (Post){(float)(across + unit->clearance / 2), (float)(behind + depth / 2),
                       unit->clearance};
        across += unit->clearance + spare / (double)MAX(count - 1, 1);
    }
    return depth;
}

static void place_rows(const Ranks *ranks, size_t count, size_t columns, double length) {
    for (uint32_t i = 0; i < count; i++)
        ranks->pairs[i] = (SortPair){sort_key(ranks->units[i].back), i};
    sort_pairs(ranks->pairs, ranks->spare, count);
    double behind = 0;
    for (size_t first = 0; first < count; first += columns)
        behind += place_row(ranks, first, MIN(columns, count - first), behind, length);
}

typedef struct {
    const Scene *scene;
    const Slot *units;
    const float *reaches;
    size_t count;
    Vec3 goal, line; // the second is zero for a block
} Muster;

static Vec3 way_back(const Muster *muster, Vec3 center) {
    Vec3 back = vec3_unit((Vec3){center.x - muster->goal.x, 0, center.z - muster->goal.z});
    if (vec3_length(back) == 0)
        back.z = -1;
    Vec3 square = vec3_unit((Vec3){-muster->line.z, 0, muster->line.x});
    return vec3_length(square) == 0 ? back
                                    : vec3_scale(square, vec3_dot(square, back) < 0 ? -1 : 1);
}

static Vec3 plan(const Ranks *ranks, const Muster *muster, Vec3 *places) {
    const Transform *transforms = muster->scene->transforms;
    size_t count = muster->count;
    Vec3 center = {0, 0, 0}, mean = {0, 0, 0};
    for (size_t i = 0; i < count; i++)
        center = vec3_along(center, transform_position(&transforms[muster->units[i]]),
                            1.0 / (double)count);
    Vec3 back = way_back(muster, center), right = {back.z, 0, -back.x};
    double length = vec3_length(muster->line), width = 0;
    for (size_t i = 0; i < count; i++) {
        Vec3 offset = vec3_sub(transform_position(&transforms[muster->units[i]]), center);
        double reach =
            muster->reaches ? muster->reaches[i] : turning_radius(muster->scene, muster->units[i]);
        ranks->units[i] = (Post){(float)vec3_dot(offset, right), (float)vec3_dot(offset, back),
                                 (float)(2 * ELBOW_ROOM * reach)};
        width += ranks->units[i].clearance;
    }
    double columns = length > 0 ? 1 + length / width * (double)count
                                : ceil(sqrt(WIDTH_OVER_DEPTH * (double)count));
    place_rows(ranks, count, (size_t)lesser(columns, length > 0 ? (double)count : INFINITY),
               length);
    for (size_t i = 0; i < count; i++) {
        places[i] =
            vec3_along(vec3_scale(right, ranks->units[i].across), back, ranks->units[i].back);
        mean = vec3_along(mean, places[i], 1.0 / (double)count);
    }
    if (length > 0) // its first row is on the line
        mean = vec3_scale(back, ranks->units[ranks->pairs[0].item].back);
    for (size_t i = 0; i < count; i++)
        places[i] = vec3_add(muster->goal, vec3_sub(places[i], mean));
    return vec3_scale(back, -1);
}

static bool plan_muster(const Muster *muster, Vec3 *places, Vec3 *ahead) {
    Ranks ranks = {0};
    size_t count = muster->count;
    bool has_room = BLOCK_RESIZE(ranks.units, count) && BLOCK_RESIZE(ranks.pairs, count) &&
                    BLOCK_RESIZE(ranks.spare, count);
    if (has_room && count)
        *ahead = plan(&ranks, muster, places);
    free(ranks.units);
    free(ranks.pairs);
    free(ranks.spare);
    return has_room;
}

bool formation_plan(const Scene *scene, const Slot *units, const float *reaches, size_t count,
                    Vec3 goal, Vec3 *places, Vec3 *ahead) {
    return plan_muster(&(Muster){scene, units, reaches, count, goal, {0, 0, 0}}, places, ahead);
}

bool formation_plan_line(const Scene *scene, const Slot *units, const float *reaches, size_t count,
                         const Vec3 ends[2], Vec3 *places, Vec3 *ahead) {
    Vec3 line = {ends[1].x - ends[0].x, 0, ends[1].z - ends[0].z};
    return plan_muster(
        &(Muster){scene, units, reaches, count, vec3_mix(ends[0], ends[1], 0.5), line}, places,
        ahead);
}
