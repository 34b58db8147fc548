#include "game/camera_bounds.h"

#include "core/pick/ray.h"

// Well past the near plane.
#define CLEARANCE 0.4
// Of the ramp up which the eye is led over a building.
#define RAMP_SLOPE 1.5
// Anything that is this many times as wide as it is high is ground, whose bounds say little.
#define FLATNESS 4.0

typedef struct {
    const CameraBounds *limits;
    Vec3 eye;
    double min_height;
} HeightQuery;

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

static bool clear_entity(void *context, Slot slot) {
    HeightQuery *query = context;
    const Level *level = query->limits->level;
    if (slot == level->floor || !scene_is_alive(&level->scene, slot))
        return false;
    Bounds bounds = scene_reach_of(&level->scene, slot);
    Vec3 size = bounds_size(&bounds),
         gap = vec3_along(vec3_abs(vec3_sub(query->eye, bounds_center(&bounds))), size, -0.5);
    double away = vec3_length((Vec3){greater(gap.x, 0), 0, greater(gap.z, 0)});
    double over = bounds.high[1] + CLEARANCE - RAMP_SLOPE * greater(away - CLEARANCE, 0);
    // It passes under what hangs in the air.
    if (over <= query->min_height ||
        bounds.low[1] > greater(query->eye.y, level_height_at(level, query->eye.x, query->eye.z)) +
                            size.y + CLEARANCE)
        return false;
    if (lesser(size.x, size.z) > FLATNESS * size.y)
        clear_surface(query, slot, &bounds);
    else
        query->min_height = over;
    return false;
}

// The eye's own height, if that is clear of all.
static double min_eye_height(const CameraBounds *limits, Vec3 eye) {
    const Level *level = limits->level;
    HeightQuery query = {limits, eye, eye.y};
    for (int i = 0; i < 9; i++)
        query.min_height =
            greater(query.min_height,
                    CLEARANCE + level_height_at(level, eye.x + (i % 3 - 1) * CLEARANCE,
                                                eye.z + (floor(i / 3.0) - 1) * CLEARANCE));
    double top = picker_bounds(limits->picker).high[1],
           reach = (top + CLEARANCE - eye.y) / RAMP_SLOPE + 2 * CLEARANCE;
    Bounds near = {{(float)(eye.x - reach), (float)(eye.y - 2 * CLEARANCE), (float)(eye.z - reach)},
                   {(float)(eye.x + reach), (float)top, (float)(eye.z + reach)}};
    if (top + CLEARANCE > eye.y)
        bvh_find_in_bounds(&limits->picker->bvh, &near, clear_entity, &query);
    return query.min_height;
}

static double penetration(const CameraBounds *limits, Vec3 eye) {
    return min_eye_height(limits, eye) - eye.y;
}

static double correction(double old, double wanted, double low, double high) {
    return clamp(wanted, lesser(low, old), greater(high, old)) - wanted;
}

// On the floor's lowest plane, where it moves smoothly with the camera whatever hills pass by.
static Vec3 middle_of_view(const Level *level, const Camera *camera) {
    const double least_drop = 0.1;
    Vec3 forward = camera_forward(camera);
    return vec3_along(camera->position, forward,
                      greater(camera->position.y - level->ground_y, 0) /
                          greater(-forward.y, least_drop));
}

static void slide_back(const Level *level, Camera *camera, const Camera *old) {
    Vec3 before = middle_of_view(level, old), now = middle_of_view(level, camera);
    camera->position.x += correction(before.x, now.x, level->whole.low[0], level->whole.high[0]);
    camera->position.z += correction(before.z, now.z, level->whole.low[2], level->whole.high[2]);
}

void camera_bounds_settle(const CameraBounds *limits, Camera *camera, const Camera *old) {
    enum { MAX_TRIES = 4 };
    Vec3 *eye = &camera->position;
    double wanted =
        eye->y - (vec3_equal(limits->lift->eye, old->position) ? limits->lift->height : 0);
    double allowed = penetration(limits, old->position);
    slide_back(limits->level, camera, old);
    // A lift moves the middle of the view, and a slide may call for another.
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        eye->y = greater(min_eye_height(limits, (Vec3){eye->x, tries ? eye->y : wanted, eye->z}) -
                             allowed,
                         tries ? eye->y : wanted);
        Vec3 lifted = *eye;
        slide_back(limits->level, camera, old);
        if (vec3_length(vec3_sub(lifted, *eye)) < 1e-9) {
            *limits->lift = (Lift){*eye, eye->y - wanted};
            return;
        }
    }
    *camera = *old;
}

// From the old end, so that it stops before the first thing in its way.
void camera_bounds_stop_short(const CameraBounds *limits, Camera *camera, Vec3 old) {
    enum { STEPS = 16, HALVINGS = 12 };
    double allowed = penetration(limits, old) + 1e-9, clear = 0, step = 1.0 / STEPS;
    while (clear < 1 &&
           penetration(limits, vec3_mix(old, camera->position, clear + step)) <= allowed)
        clear += step;
    for (int i = 0; clear < 1 && i < HALVINGS; i++) {
        step /= 2;
        clear += penetration(limits, vec3_mix(old, camera->position, clear + step)) <= allowed
                     ? step
                     : 0;
    }
    if (clear < 1)
        camera->position = vec3_mix(old, camera->position, clear);
}

double camera_bounds_furthest(const CameraBounds *limits, const Camera *camera) {
    const double share_of_view = 0.85; // that the map's diagonal takes
    return vec3_length(bounds_size(&limits->level->whole)) /
           (2 * share_of_view * tan(radians(camera->fov) / 2));
}
