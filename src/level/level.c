#include "level/level.h"

Level level_empty(void) {
    Bounds unit = {{-1, 0, -1}, {1, 1, 1}};
    return (Level){.floor = NO_SLOT,
                   .unit_bounds = unit,
                   .world_bounds = unit,
                   .minimap_bounds = unit,
                   .camera.fov = CAMERA_DEFAULT_FOV,
                   .frames_units = true};
}

bool level_add(Level *level, const char *name, const EntityOptions *options, Error *error) {
    return names_add(&level->names, name, error) &&
           (!level->teams.starts.count || ARRAY_PUSH(&level->team_of, NO_TEAM) ||
            fail_memory(error)) &&
           (scene_add(&level->scene, options) != NO_SLOT || fail_memory(error));
}

void level_set_team(Level *level, uint32_t team) {
    if (level->team_of.count)
        level->team_of.items[level->team_of.count - 1] = team;
}

bool level_check_player(const Level *level, const Settings *settings, Error *error) {
    if (!settings->player[0] || !level->teams.starts.count ||
        names_find(&level->teams, settings->player) != NO_NAME)
        return true;
    Suggestion suggestion = {.typed = settings->player};
    names_offer(&level->teams, &suggestion);
    suggestion_report(&suggestion, "team", error);
    return FAIL_AT(error, "player: ");
}

Teams level_teams(const Level *level, const Settings *settings) {
    uint32_t own = settings->player[0] ? names_find(&level->teams, settings->player) : NO_NAME;
    return (Teams){level->team_of.items, own == NO_NAME ? NO_TEAM : own + 1};
}

void level_measure_units(Level *level) {
    Bounds units = BOUNDS_EMPTY;
    for (Slot slot = 0; slot < level->scene.count; slot++) {
        Bounds bounds = scene_bounds_of(&level->scene, slot);
        bounds_add(&units, &bounds);
    }
    if (bounds_is_empty(&units))
        return;
    level->unit_bounds = level->world_bounds = units;
    level->ground_y = units.low[1];
}

void level_measure_map(Level *level) {
    Vec3 center = bounds_center(&level->world_bounds), size = bounds_size(&level->world_bounds);
    double radius = greater(size.x, size.z) / 2;
    for (Slot slot = 0; slot < level->scene.count; slot++) {
        Bounds bounds = scene_bounds_of(&level->scene, slot);
        Vec3 corner = vec3_along(vec3_abs(vec3_sub(bounds_center(&bounds), center)),
                                 bounds_size(&bounds), 0.5);
        if (slot != level->floor)
            radius = greater(radius, vec3_length((Vec3){corner.x, 0, corner.z}));
    }
    vec3_store(vec3_sub(center, (Vec3){radius, size.y / 2, radius}), level->minimap_bounds.low);
    vec3_store(vec3_add(center, (Vec3){radius, size.y / 2, radius}), level->minimap_bounds.high);
}

// Whether the hills stand in the nearer half of the way from `eye` to `target`.
static bool is_behind_hills(const Level *level, Vec3 eye, Vec3 target) {
    enum { STEPS = 32 };
    for (int step = 0; level->heightmap.heights && step < STEPS / 2; step++) {
        Vec3 at = vec3_mix(eye, target, (double)step / STEPS);
        if (at.y < level_height_at(level, at.x, at.z) + CAMERA_NEAR)
            return true;
    }
    return false;
}

Camera level_first_camera(const Level *level, double aspect, bool clears_hills) {
    static const double tilts[] = {CAMERA_DEFAULT_TILT, -50, -65, -80}; // degrees
    Camera camera = level->camera;
    for (size_t i = 0; level->frames_units && i < COUNT_OF(tilts); i++) {
        camera = camera_framing(&level->unit_bounds, level->camera.fov, aspect, radians(tilts[i]));
        if (!clears_hills ||
            !is_behind_hills(level, camera.position, bounds_center(&level->unit_bounds)))
            break;
    }
    return camera;
}

double level_height_at(const Level *level, double x, double z) {
    return level->heightmap.heights ? heightmap_at(&level->heightmap, x, z) : level->ground_y;
}

bool level_ground_point(const Level *level, const Ray *ray, Vec3 *point) {
    double distance = (level->ground_y - ray->origin.y) / ray->direction.y;
    if (!(ray->direction.y < 0 && distance >= 0 && isfinite(distance)))
        return false;
    *point = vec3_along(ray->origin, ray->direction, distance);
    point->y = level->ground_y;
    return true;
}

const char *level_name_of(const Level *level, Slot slot) {
    return slot == NO_SLOT ? "none" : names_get(&level->names, slot);
}

void level_free(Level *level) {
    scene_free(&level->scene);
    animator_free(level->animator);
    names_free(&level->names);
    names_free(&level->kinds);
    names_free(&level->teams);
    ARRAY_FREE(&level->team_paints);
    ARRAY_FREE(&level->team_of);
    setting_list_free(&level->settings);
    *level = level_empty();
}
