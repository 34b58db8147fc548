// Reads a scene's "entities" list, and expands its grids.
#include "files/scene_reader.h"

#include "core/base/limit.h"
#include "files/json_text.h"

#include <string.h>

enum { PROGRESS_EVERY = 8192 };

// An entity's "grid" key. Without one, the grid is 1 by 1.
typedef struct {
    bool given;
    double columns, rows, spacing;
} Grid;

typedef struct {
    SceneReader *reader;
    json_t *taken; // the names that the file gives, as the keys of an object
    double total;  // entities in the file, with grids expanded
    Text name;     // of the entity being read
    uint32_t team; // of the entity being read
} EntityReader;

static bool read_grid(const json_t *json, Grid *grid, Error *error) {
    double values[3] = {1, 1, 0};
    // The sides are counts, so the entity limit bounds them instead of LIMIT_MAGNITUDE.
    if (!json_read_numbers(json, "grid", 3, INFINITY, values, error))
        return false;
    *grid = (Grid){json_object_get(json, "grid") != NULL, values[0], values[1], values[2]};
    if (grid->columns * grid->rows > LIMIT_ENTITIES)
        return FAIL_INPUT(error, "grid: %.10g by %.10g is past the limit of " LIMIT_ENTITIES_TEXT,
                          grid->columns, grid->rows);
    return (number_check_whole(grid->columns, 1, LIMIT_ENTITIES, error) &&
            number_check_whole(grid->rows, 1, LIMIT_ENTITIES, error) &&
            number_check(grid->spacing, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE, error)) ||
           FAIL_AT(error, "grid: ");
}

// An entity with no height stands on the ground, and *stands is set. Its lowest point is put at y =
// 0 for now, and raised once the floor has been read.
static bool read_position(const SceneReader *reader, const json_t *json,
                          const EntityOptions *options, Vec3 *position, bool *stands,
                          Error *error) {
    const json_t *given = json_object_get(json, "position");
    *stands = given ? json_array_size(given) == 2 : reader->rules->ground_is_at_zero;
    if (!*stands)
        return json_read_vec3(json, "position", position, error);
    double place[2] = {0, 0};
    if (!json_read_numbers(json, "position", 2, LIMIT_MAGNITUDE, place, error))
        return false;
    const Mesh *mesh = reader->level->scene.meshes.items[options->mesh];
    *position = (Vec3){place[0], -mesh_lowest(mesh, &options->transform), place[1]};
    return true;
}

// An entity with no name is called KIND_INDEX, with underscores added until that is unique.
static bool read_name(EntityReader *entities, const json_t *json, size_t index, uint32_t kind,
                      bool on_grid, Error *error) {
    const char *given = NULL;
    if (!json_read_string(json, "name", &given, error))
        return false;
    if (given && !scene_check_name(given, error))
        return FAIL_AT(error, "name: ");
    if (given && !on_grid && (strcmp(given, "floor") == 0 || strcmp(given, "none") == 0))
        return FAIL_INPUT(error, "name: '%s' is reserved", given);
    Text *name = &entities->name;
    text_clear(name);
    if (given)
        text_add(name, given);
    else
        text_printf(name, "%s_%zu", names_get(&entities->reader->level->kinds, kind), index);
    while (!given && !name->failed && json_object_get(entities->taken, name->bytes))
        text_add(name, "_");
    return !name->failed || fail_memory(error);
}

static bool add_copies(EntityReader *entities, EntityOptions *options, Vec3 center, Grid grid,
                       Error *error) {
    SceneReader *reader = entities->reader;
    Vec3 half = {(grid.columns - 1) / 2 * grid.spacing, 0, (grid.rows - 1) / 2 * grid.spacing};
    if (greater(fabs(center.x) + fabs(half.x), fabs(center.z) + fabs(half.z)) > LIMIT_MAGNITUDE)
        return FAIL_INPUT(error, "grid: it reaches past the limit of " LIMIT_MAGNITUDE_TEXT);
    size_t stem = entities->name.length;
    uint32_t columns = (uint32_t)grid.columns, count = columns * (uint32_t)grid.rows;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t column = i % columns, row = i / columns;
        transform_set_position(
            &options->transform,
            vec3_along(vec3_sub(center, half), (Vec3){column, 0, row}, grid.spacing));
        entities->name.length = stem;
        if (grid.given)
            text_printf(&entities->name, "-%u", i);
        if (entities->name.failed)
            return fail_memory(error);
        if (!level_add(reader->level, entities->name.bytes, options, error))
            return FAIL_AT(error, "name: ");
        level_set_team(reader->level, entities->team);
        if (reader->level->scene.count % PROGRESS_EVERY == 0)
            listener_progress(&reader->assets->listener, reader->path,
                              reader->level->scene.count / entities->total);
    }
    return true;
}

static bool add_animated(Level *level, const json_t *json, Range slots, Error *error) {
    const Skeleton *skeleton =
        animator_skeleton(level->animator, level->scene.entities[slots.first].kind);
    uint32_t clip = NO_CLIP;
    int phase = 0;
    if (!scene_read_clip(json, "clip", skeleton, &clip, error) ||
        !json_read_int(json, "phase", 0, LIMIT_TICKS, &phase, error))
        return false;
    for (Slot slot = slots.first; skeleton && slot < slots.first + slots.count; slot++)
        if (!animator_add_entity(level->animator, &level->scene, slot, clip,
                                 json_object_get(json, "phase") ? (uint32_t)phase
                                                                : STAGGERED_PHASE))
            return fail_memory(error);
    return true;
}

static bool read_entity(EntityReader *entities, json_t *json, size_t index, Error *error) {
    static const char *const keys[] = {
        "name",    "kind",       "position", "rotation", "scale", "selected", "grid", "color",
        "outline", "selectable", "priority", "speed",    "clip",  "phase",    "team", NULL};
    const char *kind = NULL;
    EntityOptions options;
    Vec3 position = {0, 0, 0};
    Grid grid;
    bool stands = false;
    if (!json_check_keys(json, keys, error) || !json_read_string(json, "kind", &kind, error))
        return false;
    if (!scene_find_kind(entities->reader, kind, &options, error))
        return FAIL_AT(error, "kind: ");
    TeamStyle team_style = entities->reader->team_styles.items[options.kind];
    if (!scene_read_traits(json, &options, error) ||
        !scene_read_team_style(entities->reader, json, &team_style, error) ||
        !json_read_switch(json, "selected", &options.selected, error) ||
        !scene_read_rotation_and_scale(json, &options.transform, error) ||
        !read_position(entities->reader, json, &options, &position, &stands, error) ||
        !read_grid(json, &grid, error))
        return false;
    scene_apply_team_colors(entities->reader, team_style, &options.paint);
    entities->team = team_style.team;
    if (options.selected && !options.selectable)
        return FAIL_INPUT(error, "selected: the entity is not selectable");
    Range slots = {entities->reader->level->scene.count, (uint32_t)(grid.columns * grid.rows)};
    if (stands && !ARRAY_PUSH(&entities->reader->standing, slots))
        return fail_memory(error);
    return read_name(entities, json, index, options.kind, grid.given, error) &&
           add_copies(entities, &options, position, grid, error) &&
           add_animated(entities->reader->level, json, slots, error);
}

// Records a name that a generated one must avoid. Only a name with an underscore can clash with a
// generated name, or with its NAME-N copies in a grid.
static bool note_name(json_t *taken, const char *name) {
    const char *dash = strrchr(name, '-');
    return !strchr(name, '_') ||
           (json_object_set_new(taken, name, json_null()) == 0 &&
            (!dash || json_object_setn_new(taken, name, (size_t)(dash - name), json_null()) == 0));
}

static bool check_total(double total, size_t index, Error *error) {
    return total <= LIMIT_ENTITIES ||
           FAIL_INPUT(error, "entities[%zu]: the scene is past the limit of " LIMIT_ENTITIES_TEXT,
                      index);
}

bool scene_count_entities(const char *text, Error *error) {
    JsonWalk list = json_walk(json_text_member(text, "entities"));
    double total = 0;
    for (size_t i = 0; !list.has_keys && json_walk_next(&list); i++) {
        JsonWalk grid = json_walk(json_text_member(list.value, "grid"));
        double copies = 1;
        for (int side = 0; side < 2 && json_walk_next(&grid); side++)
            copies *= greater(strtod(grid.value, NULL), 1);
        if (!check_total(total += copies, i, error))
            return false;
    }
    return true;
}

// A first pass, which counts the entities exactly and collects their names.
static bool survey(EntityReader *entities, const json_t *list, Error *error) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *json = json_array_get(list, i), *name = json_object_get(json, "name");
        Grid grid;
        if (!json_is_object(json))
            return json_fail_type(json, "an object", error) || FAIL_AT(error, "entities[%zu]: ", i);
        if (!read_grid(json, &grid, error))
            return FAIL_AT(error, "entities[%zu].", i);
        entities->total += grid.columns * grid.rows;
        if (!check_total(entities->total, i, error))
            return false;
        if (json_is_string(name) && !note_name(entities->taken, json_string_value(name)))
            return fail_memory(error);
    }
    return true;
}

bool scene_read_entities(SceneReader *reader, json_t *list, Error *error) {
    if (list && !json_is_array(list))
        return json_fail_type(list, "a list", error) || FAIL_AT(error, "entities: ");
    EntityReader entities = {.reader = reader, .taken = json_object()};
    bool read = survey(&entities, list, error);
    uint32_t with_floor = read ? (uint32_t)entities.total + 1 : 0;
    read = read && ((scene_reserve(&reader->level->scene, with_floor) &&
                     names_reserve(&reader->level->names, with_floor)) ||
                    fail_memory(error));
    for (size_t i = 0; read && i < json_array_size(list); i++)
        read = read_entity(&entities, json_array_get(list, i), i, error) ||
               FAIL_AT(error, "entities[%zu].", i);
    json_decref(entities.taken);
    text_free(&entities.name);
    return read;
}
