#include "game/camera_bounds.h"

#include "core/pick/ray.h"

// The eye keeps this far from everything, which is well past the near plane.
#define CLEARANCE 0.4
// Each obstacle is ringed by an unseen ramp of this slope, so the eye rises over it without a jump.
#define RAMP_SLOPE 1.5
// Anything that is this many times as wide as it is high counts as ground. Its bounds say little
// about its surface, so rays are cast at it.
#define FLATNESS 4.0
// Distances under this are rounding errors.
#define TOLERANCE 1e-9

// A search for the lowest height that the eye may have at its x and z.
typedef struct {
    const CameraBounds *limits;
    Vec3 eye;
    double min_height; // so far
} HeightQuery;

// Raises the query's height over an entity's surface, which it samples under and around the eye.
static void clear_surface(HeightQuery *query, Slot slot, const Bounds *bounds) {
    static const double around[][2] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    static const double rings[] = {CLEARANCE, 2 * CLEARANCE, 4 * CLEARANCE};
    for (size_t i = 0; i < COUNT_OF(around) * COUNT_OF(rings); i++) {
        const double *way = around[i % COUNT_OF(around)], ring = rings[i / COUNT_OF(around)];
        Ray down = {
            {query->eye.x + way[0] * ring, bounds->high[1] + 1.0, query->eye.z + way[1] * ring},
            {0, -1, 0},
            INFINITY};
        double top = down.origin.y - pick_ray_on(query->limits->picker, slot, &down).distance;
        query->min_height =
            greater(query->min_height, top + CLEARANCE - RAMP_SLOPE * (ring - CLEARANCE));
    }
}

// Raises the query's height over one entity. Returns false, so that the BVH query goes on.
static bool clear_entity(void *context, Slot slot) {
    HeightQuery *query = context;
    const Level *level = query->limits->level;
    if (slot == level->floor || !scene_is_alive(&level->scene, slot))
        return false;
    Bounds bounds = scene_pose_bounds_of(&level->scene, slot);
    Vec3 size = bounds_size(&bounds),
         gap = vec3_along(vec3_abs(vec3_sub(query->eye, bounds_center(&bounds))), size, -0.5);
    double away = vec3_length((Vec3){greater(gap.x, 0), 0, greater(gap.z, 0)});
    double over = bounds.high[1] + CLEARANCE - RAMP_SLOPE * greater(away - CLEARANCE, 0);
    if (over <= query->min_height)
        return false;
    // The eye passes under what hangs in the air.
    double eye_y = greater(query->eye.y, level_height_at(level, query->eye.x, query->eye.z));
    if (bounds.low[1] > eye_y + size.y + CLEARANCE)
        return false;
    if (lesser(size.x, size.z) > FLATNESS * size.y)
        clear_surface(query, slot, &bounds);
    else
        query->min_height = over;
    return false;
}

// The height to which the eye must rise to clear everything; its own height if it is clear already.
static double min_eye_height(const CameraBounds *limits, Vec3 eye) {
    const Level *level = limits->level;
    HeightQuery query = {limits, eye, eye.y};
    for (int z = -1; z <= 1; z++) {
        for (int x = -1; x <= 1; x++) {
            double ground = level_height_at(level, eye.x + x * CLEARANCE, eye.z + z * CLEARANCE);
            query.min_height = greater(query.min_height, CLEARANCE + ground);
        }
    }
    // No ramp can reach the eye from further off than that of the tallest entity.
    double top = picker_bounds(limits->picker).high[1],
           reach = (top + CLEARANCE - eye.y) / RAMP_SLOPE + 2 * CLEARANCE;
    Bounds near = {{(float)(eye.x - reach), (float)(eye.y - 2 * CLEARANCE), (float)(eye.z - reach)},
                   {(float)(eye.x + reach), (float)top, (float)(eye.z + reach)}};
    if (top + CLEARANCE > eye.y)
        bvh_find_in_bounds(&limits->picker->bvh, &near, clear_entity, &query);
    return query.min_height;
}

double camera_bounds_penetration(const CameraBounds *limits, Vec3 eye) {
    return min_eye_height(limits, eye) - eye.y;
}

// What to add to `wanted` to bring it within the limits, or no further outside them than `old`.
static double correction(double old, double wanted, double low, double high) {
    return clamp(wanted, lesser(low, old), greater(high, old)) - wanted;
}

// Where the view's centre meets the plane at `ground_y`. Unlike a point on the hills, that moves
// smoothly with the camera.
static Vec3 middle_of_view(const Level *level, const Camera *camera) {
    const double least_drop = 0.1;
    Vec3 forward = camera_forward(camera);
    return vec3_along(camera->position, forward,
                      greater(camera->position.y - level->ground_y, 0) /
                          greater(-forward.y, least_drop));
}

Vec3 camera_bounds_way_back(const Level *level, Vec3 before, Vec3 now) {
    const Bounds *map = &level->world_bounds;
    return (Vec3){correction(before.x, now.x, map->low[0], map->high[0]), 0,
                  correction(before.z, now.z, map->low[2], map->high[2])};
}

static void slide_back(const Level *level, Camera *camera, const Camera *old) {
    Vec3 way =
        camera_bounds_way_back(level, middle_of_view(level, old), middle_of_view(level, camera));
    camera->position.x += way.x;
    camera->position.z += way.z;
}

void camera_bounds_settle(const CameraBounds *limits, Camera *camera, const Camera *old) {
    enum { MAX_TRIES = 4 };
    Vec3 *eye = &camera->position;
    bool was_lifted = vec3_equal(limits->lift->eye, old->position);
    double wanted = eye->y - (was_lifted ? limits->lift->height : 0); // its height with no lift
    double allowed = camera_bounds_penetration(limits, old->position);
    slide_back(limits->level, camera, old);
    // A lift moves the middle of the view, and a slide may call for another.
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        double from = tries ? eye->y : wanted;
        eye->y = greater(min_eye_height(limits, (Vec3){eye->x, from, eye->z}) - allowed, from);
        Vec3 lifted = *eye;
        slide_back(limits->level, camera, old);
        if (vec3_length(vec3_sub(lifted, *eye)) < TOLERANCE) {
            *limits->lift = (Lift){*eye, eye->y - wanted};
            return;
        }
    }
    *camera = *old;
}

// Steps from the old end, so as to stop before the first thing in the way, and then bisects the
// last step. `clear` is the share of the move that is known to be free.
void camera_bounds_stop_short(const CameraBounds *limits, Camera *camera, Vec3 old) {
    enum { STEPS = 16, HALVINGS = 12 };
    double allowed = camera_bounds_penetration(limits, old) + TOLERANCE, clear = 0,
           step = 1.0 / STEPS;
    while (clear < 1 && camera_bounds_penetration(
                            limits, vec3_mix(old, camera->position, clear + step)) <= allowed)
        clear += step;
    for (int i = 0; clear < 1 && i < HALVINGS; i++) {
        step /= 2;
        if (camera_bounds_penetration(limits, vec3_mix(old, camera->position, clear + step)) <=
            allowed)
            clear += step;
    }
    if (clear < 1)
        camera->position = vec3_mix(old, camera->position, clear);
}

double camera_bounds_furthest(const Level *level, const Camera *camera) {
    const double share_of_view = 0.85; // that the map's diagonal takes
    return vec3_length(bounds_size(&level->world_bounds)) /
           (2 * share_of_view * tan(radians(camera->fov) / 2));
}
