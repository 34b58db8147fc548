#include "walk/legacy/formation.h"

#include "core/base/sort.h"

// Each unit is given this many times the width that it turns in.
#define SPACING_FACTOR 1.02
// A block has about this many times as many columns as rows.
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

// A unit in the formation's own frame.
typedef struct {
    float across, back; // to the right of the way that the formation faces, and back along it
    float width;        // the room that it needs
} Member;

typedef struct {
    Member *units;           // first where each stands, then where it is to stand
    SortPair *pairs, *spare; // their items index `units`
} Rows;

// Lays out one row with its front at `behind`, each unit taking its own width, and spread so that
// the outer two are at least `length` apart. Returns its depth.
static double place_row(const Rows *rows, size_t first, size_t count, double behind,
                        double length) {
    SortPair *row = rows->pairs + first;
    double total_width = 0, depth = 0;
    for (size_t i = 0; i < count; i++) {
        const Member *unit = &rows->units[row[i].item];
        row[i].key = sort_key(unit->across);
        total_width += unit->width;
        depth = greater(depth, unit->width);
    }
    sort_pairs(row, rows->spare, count);
    double ends = (rows->units[row[0].item].width + rows->units[row[count - 1].item].width) / 2;
    double spare = count > 1 ? greater(length + ends - total_width, 0) : 0,
           across = -(total_width + spare) / 2;
    for (size_t i = 0; i < count; i++) {
        Member *unit = &rows->units[row[i].item];
        *unit =
            (Member){(float)(across + unit->width / 2), (float)(behind + depth / 2), unit->width};
        across += unit->width + spare / (double)MAX(count - 1, 1);
    }
    return depth;
}

// Sorts the units from front to back, and cuts that order into rows of `columns`.
static void place_rows(const Rows *rows, size_t count, size_t columns, double length) {
    for (uint32_t i = 0; i < count; i++)
        rows->pairs[i] = (SortPair){sort_key(rows->units[i].back), i};
    sort_pairs(rows->pairs, rows->spare, count);
    double behind = 0;
    for (size_t first = 0; first < count; first += columns)
        behind += place_row(rows, first, MIN(columns, count - first), behind, length);
}

typedef struct {
    const Scene *scene;
    const Slot *units;
    const float *turn_radii;
    size_t count;
    Vec3 goal, line; // `line` runs from end to end, and is zero for a block
} Formation;

// The direction from the formation's front to its back: towards the units' centre, and for a line,
// at right angles to that line.
static Vec3 back_direction(const Formation *formation, Vec3 center) {
    Vec3 back =
        vec3_normalize((Vec3){center.x - formation->goal.x, 0, center.z - formation->goal.z});
    if (vec3_length(back) == 0)
        back.z = -1;
    Vec3 normal = vec3_normalize((Vec3){-formation->line.z, 0, formation->line.x});
    if (vec3_length(normal) == 0)
        return back;
    return vec3_scale(normal, vec3_dot(normal, back) < 0 ? -1 : 1);
}

// Fills `places`, and returns the way that the formation faces.
static Vec3 lay_out(const Rows *rows, const Formation *formation, Vec3 *places) {
    const Transform *transforms = formation->scene->transforms;
    size_t count = formation->count;
    Vec3 center = {0, 0, 0}, mean = {0, 0, 0};
    for (size_t i = 0; i < count; i++)
        center = vec3_along(center, transform_position(&transforms[formation->units[i]]),
                            1.0 / (double)count);
    Vec3 back = back_direction(formation, center), right = {back.z, 0, -back.x};
    double length = vec3_length(formation->line), total_width = 0;
    for (size_t i = 0; i < count; i++) {
        Vec3 offset = vec3_sub(transform_position(&transforms[formation->units[i]]), center);
        double turn_radius = formation->turn_radii
                                 ? formation->turn_radii[i]
                                 : turning_radius(formation->scene, formation->units[i]);
        rows->units[i] = (Member){(float)vec3_dot(offset, right), (float)vec3_dot(offset, back),
                                  (float)(2 * SPACING_FACTOR * turn_radius)};
        total_width += rows->units[i].width;
    }
    double columns = length > 0 ? lesser(1 + length / total_width * (double)count, (double)count)
                                : ceil(sqrt(WIDTH_OVER_DEPTH * (double)count));
    place_rows(rows, count, (size_t)columns, length);
    for (size_t i = 0; i < count; i++) {
        places[i] = vec3_along(vec3_scale(right, rows->units[i].across), back, rows->units[i].back);
        mean = vec3_along(mean, places[i], 1.0 / (double)count);
    }
    if (length > 0) // a block is centred on the goal, but a line has its first row there
        mean = vec3_scale(back, rows->units[rows->pairs[0].item].back);
    for (size_t i = 0; i < count; i++)
        places[i] = vec3_add(formation->goal, vec3_sub(places[i], mean));
    return vec3_scale(back, -1);
}

static bool plan_formation(const Formation *formation, Vec3 *places, Vec3 *ahead) {
    Rows rows = {0};
    size_t count = formation->count;
    bool has_memory = BLOCK_RESIZE(rows.units, count) && BLOCK_RESIZE(rows.pairs, count) &&
                      BLOCK_RESIZE(rows.spare, count);
    if (has_memory && count)
        *ahead = lay_out(&rows, formation, places);
    free(rows.units);
    free(rows.pairs);
    free(rows.spare);
    return has_memory;
}

bool formation_plan(const Scene *scene, const Slot *units, const float *turn_radii, size_t count,
                    Vec3 goal, Vec3 *places, Vec3 *ahead) {
    return plan_formation(&(Formation){scene, units, turn_radii, count, goal, {0, 0, 0}}, places,
                          ahead);
}

bool formation_plan_line(const Scene *scene, const Slot *units, const float *turn_radii,
                         size_t count, const Vec3 ends[2], Vec3 *places, Vec3 *ahead) {
    Vec3 line = {ends[1].x - ends[0].x, 0, ends[1].z - ends[0].z};
    return plan_formation(
        &(Formation){scene, units, turn_radii, count, vec3_mix(ends[0], ends[1], 0.5), line},
        places, ahead);
}
